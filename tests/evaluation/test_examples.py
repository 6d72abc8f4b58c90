"""The experiments' axis of training examples a class."""

import csv
from collections import Counter
from dataclasses import replace

import pytest

from tonalasr import train
from tonalasr.errors import RecipeError
from tonalasr.evaluation.experiment import tasks
from tonalasr.evaluation.experiment.plan import read_plan
from tonalasr.evaluation.experiment.runner import run_experiment
from tonalasr.evaluation.report.files import write_report
from tonalasr.evaluation.splits import drawn_examples


def test_draws_are_balanced_nested_and_seeded(clips):
    one, three = (drawn_examples(clips, count, seed=4) for count in (1, 3))
    assert Counter(clip.vowel for clip in three) == {"aː": 3, "iː": 3, "uː": 3}
    assert set(one) < set(three) and three == drawn_examples(clips, 3, seed=4)
    assert len({three, drawn_examples(clips, 3, seed=5), drawn_examples(clips, 3, seed=4, draw=1)}) == 3
    assert drawn_examples([*clips, replace(clips[0], vowel=None)], 99) == tuple(clips)


def test_every_recipe_gets_the_same_draws_and_the_report_pools_them(write_plan, tmp_path, monkeypatch):
    given = {"dtw": [], "thesis": []}

    def training(clips, recipe, **options):
        given[recipe.name].append([clip.path for clip in clips])
        return train(clips, recipe, **options)

    monkeypatch.setattr(tasks, "train", training)
    text = """recipes = ["dtw", "thesis"]
        examples = ["all", 2, 1]
        draws = [5, 1, 2]
        conditions = {noise = ["pink", "white"], snr_db = 20}"""
    study = run_experiment(read_plan(write_plan(text)), tmp_path / "cache", jobs=1)
    assert given["dtw"] == given["thesis"] and [len(paths) for paths in given["dtw"]] == [3, 3, 6, 18]
    assert not any(cell.evaluation.seen_speakers for cell in study.sections[0].cells)

    write_report(study, tmp_path / "out")
    with (tmp_path / "out/results.csv").open(encoding="utf-8-sig") as file:
        rows = [
            [r[k] for k in ("condition", "examples", "draws", "clips", "trials")]
            for r in csv.DictReader(file)
        ]
    assert rows[:4] == [
        ["1 example", "1", "2", "6", "12"],
        ["2 examples", "2", "1", "6", "6"],
        ["all examples", "all", "1", "6", "6"],
        ["2 noises 20 dB, 1 example", "1", "2", "6", "24"],
    ]
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert "6 clips, 2 draws" in page and page.count("<figure>") == 4
    assert "Tone accuracy against examples a class: 2 noises 20 dB<" in page


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("examples = 0", "examples must be from 1"),
        ('examples = ["1", "2"]', "or 'all', not '1'"),
        ("examples = 1.5", "examples must be a whole number"),
        ("examples = [2, 2]", "lists 2 twice"),
        ("draws = 3", "draws needs numbers of examples"),
        ("examples = [1, 2, 3]\ndraws = [3, 1]", "one for each of the 3"),
        ("examples = 1\ndraws = 0", "draws must be from 1"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, cause):
    (path := tmp_path / "plan.toml").write_text(f'corpora = "tiny"\nrecipes = "dtw"\n{text}')
    with pytest.raises(RecipeError, match=cause):
        read_plan(path)
