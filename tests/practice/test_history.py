from datetime import UTC, datetime, timedelta
from pathlib import Path

import tonalasr
from tonalasr.corpus import read_table
from tonalasr.practice.history import Attempt, History, learners
from tonalasr.practice.verdicts import FEATURES

NOW = datetime(2026, 1, 5, 12, tzinfo=UTC)


def attempt(text, tone, days=0):
    verdicts = dict.fromkeys(FEATURES, "right") | {"tone": tone}
    return Attempt(NOW + timedelta(days), "th", text, (tonalasr.pronounce(text),), (verdicts,))


def test_weak_sounds_and_what_is_due(tmp_path):
    history = History(tmp_path, "Noi")
    for each in (
        attempt("คา", "right"),
        attempt("ขา", "wrong"),
        attempt("ค่า", "unsure"),
        attempt("คา", "right", 1),
    ):
        history.add(each)
    history, later = History(tmp_path, "Noi"), NOW + timedelta(1.1)
    assert history.standing("th", "tone") == [("rising", 0, 1), ("mid", 2, 2)]
    assert [share for _, share in history.by_day("th", "tone")] == [0.5, 1.0]
    assert (history.due("th", later), history.due("lo", later)) == (["ขา", "ค่า"], [])
    assert history.next_of(["คา", "ค้า", "ขา"], "th", later) == 2
    assert history.next_of(["คา", "ค้า"], "th", later) == 1


def test_a_kill_in_mid_line_costs_one_attempt(tmp_path):
    for text in ("คา", "ขา"):
        History(tmp_path, "../Noi").add(attempt(text, "right"))
    path = learners(tmp_path)["../Noi"]
    path.write_bytes(path.read_bytes()[:-30])
    History(tmp_path, "../Noi").add(attempt("ค้า", "wrong"))
    history = History(tmp_path, "../Noi")
    assert ([each.text for each in history.attempts], history.damaged) == (["คา", "ค้า"], 1)


def test_one_learner_is_exported_and_deleted_alone(tmp_path):
    for name in ("a b", "a_b"):
        (history := History(tmp_path, name)).add(attempt("ขา", "wrong"))
    history.export(tmp_path / "out.csv")
    assert [(r["learner"], r["target_tone"], r["tone"]) for r in read_table(tmp_path / "out.csv").rows] == [
        ("a_b", "rising", "wrong")
    ]
    history.delete()
    assert list(learners(tmp_path)) == ["a b"]


def test_a_stored_history_of_version_1_opens():
    history = History(Path(__file__).parents[1] / "compatibility/format-2/learners", "Noi")
    assert (history.attempts, history.damaged) == ([attempt("คา", "right"), attempt("ขา", "wrong", 1)], 0)
