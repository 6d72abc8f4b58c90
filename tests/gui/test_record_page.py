import errno

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from tonalasr.audio.files import read_audio
from tonalasr.corpus import read_corpus
from tonalasr_gui.widgets import dialogs


def begin(app, answer, tmp_path, speaker="Noi"):
    page = app.go("record")
    answer("class", tmp_path)
    app.press("New corpus…")
    answer(speaker, "agreed, 3 May")
    app.keys("Space")
    return page


@pytest.fixture
def page(app, answer, tmp_path):
    return begin(app, answer, tmp_path)


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "class"


def test_a_run_from_the_keyboard_stops_advances_and_saves_each_take(app, page, folder, rows):
    app.keys("Space")
    for number, word in enumerate(("อะ", "อา", "อิ"), 1):
        assert page.word.text() == word
        app.say(word)
        assert len(rows(folder)) == number
    assert page.count.text() == "Recorded: 3 of 24"
    clip = read_corpus(folder).clips[1]
    assert (clip.speaker, clip.vowel, clip.tone, clip.language) == ("Noi", "aː", "mid", "th")
    audio = clip.load()
    loud = np.flatnonzero(np.abs(audio.samples) > 0.02) / audio.rate
    assert audio.rate == 44100
    assert 0.2 < loud[0] < 0.5
    assert 0.2 < audio.duration_s - loud[-1] < 0.7
    assert 'Noi,"agreed, 3 May"' in (folder / "speakers.csv").read_text(encoding="utf-8-sig")


def test_faults_are_told_at_once_and_retakes_keep_the_earlier_files(app, page, folder, rows):
    app.keys("Space")
    for fault, advice in (({"gain": 6}, "Too loud"), ({"gain": 0.02, "noise": 1e-5}, "Too quiet")):
        app.say("อะ", **fault)
        assert advice in page.verdict.text()
        assert page.word.text() == "อะ"
        app.hear(np.zeros(44100))
    app.say("อะ")
    assert page.word.text() == "อา"
    app.keys("Backspace")
    app.say("อะ")
    (row,) = rows(folder)
    files = [row["path"], *row["earlier_takes"].split("|")]
    assert len({name for name in files if (folder / name).is_file()}) == 4
    assert row["take_faults"] == ""
    app.keys("Ctrl+Z")
    assert rows(folder)[0]["path"] == files[-1]


def test_by_hand_the_space_bar_starts_and_stops_and_noise_is_told(app, page, folder, rows):
    app.click(page.automatic)
    app.keys("Space")
    app.say("อะ", noise=0.03)
    assert rows(folder) == []
    app.keys("Space")
    app.hear(np.random.default_rng(0).normal(0, 0.03, 22050))
    assert "Noisy" in page.verdict.text()
    assert [row["take_faults"] for row in rows(folder)] == ["noisy"]
    assert not app.work.record.is_running


def test_unplugging_keeps_the_partial_take_and_the_next_start_resumes_there(
    app, page, folder, rows, speech, launch
):
    page.lists.pick("tones")
    app.settle()
    app.keys("Space")
    app.say("คา")
    app.hear(speech("ข่า", rate=44100).samples[:30000])
    app.devices.unplug()
    app.settle()
    assert "unplugged" in app.told
    assert "kept" in app.told
    assert read_audio(folder / rows(folder)[1]["path"]).duration_s > 0.5
    app.close()
    again = launch().shell.page
    assert (again.speakers.value, again.lists.value, again.word.text()) == ("Noi", "tones", "ข่า")


def test_closing_the_window_in_a_take_keeps_it(app, page, folder, rows, speech):
    app.keys("Space")
    app.hear(speech("อา", rate=44100).samples[:30000])
    app.close()
    assert [row["take_faults"] for row in rows(folder)] == ["cut-short"]


def test_a_full_disk_loses_no_take(app, page, folder, rows, monkeypatch, tmp_path):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    app.keys("Space")
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        app.say("อะ")
        assert "the disk is full" in app.told
        assert not app.work.record.is_running
        patch.setattr(dialogs, "confirm", lambda *_: False)
        assert not app.window.close()
        app.settle()
    app.press("Try again")
    assert [row["text"] for row in rows(folder)] == ["อะ"]
    app.keys("Space")
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        app.say("อา")
    monkeypatch.setattr(dialogs, "ask_folder", lambda *_: tmp_path / "stick")
    app.click(page.rescue)
    assert read_audio(tmp_path / "stick" / "Noi_อา.wav").duration_s > 1
    assert app.work.record.unsaved == []


def test_an_own_table_may_repeat_a_word_and_a_bad_one_changes_nothing(app, page, folder, rows, tmp_path):
    table = tmp_path / "words.csv"
    table.write_text("text\nຕາ\nຕາ\n", encoding="utf-8")
    app.work.record.script.choose_list(str(table), "th")
    app.settle()
    app.keys("Space")
    app.say("ຕາ")
    app.say("ຕາ")
    assert [(row["text"], row["language"]) for row in rows(folder)] == [("ຕາ", "lo")] * 2
    assert page.status.text() == "Every prompt is recorded."
    app.work.record.script.choose_list(str(tmp_path / "missing.csv"), "th")
    app.settle()
    assert "missing.csv" in app.told
    assert page.lists.currentText() == "words.csv"


def test_a_speakers_name_stays_text_and_inside_the_corpus(app, answer, tmp_path, folder):
    page = begin(app, answer, tmp_path, "../<b>x</b>")
    app.keys("Space")
    app.say("อะ")
    (clip,) = read_corpus(folder).clips
    assert clip.speaker == page.speakers.currentText() == "../<b>x</b>"
    assert clip.path.resolve().is_relative_to(folder.resolve())


def test_a_held_space_bar_starts_once(app, page):
    for _ in range(4):  # as X repeats it, with nothing to tell it from real strokes
        QTest.keyClick(page, Qt.Key.Key_Space)
    app.settle()
    assert app.work.record.is_running


def test_a_shorter_list_can_follow_a_late_prompt(app, page, tmp_path):
    app.work.record.go_to(9)
    (tmp_path / "two.txt").write_text("ตา\nตี\n", encoding="utf-8")
    app.work.record.script.choose_list(str(tmp_path / "two.txt"), "th")
    app.settle()
    assert (page.word.text(), app.told) == ("ตา", "")


def test_a_sentence_is_no_take_of_a_syllable(app, page, folder, rows):
    app.keys("Space")
    app.say("ตา ดู ปู มี นา ดี")
    assert "not sound like the prompt" in page.verdict.text()
    assert (page.count.text(), rows(folder)[0]["take_faults"]) == ("Recorded: 0 of 24", "not-the-prompt")
    labelling = app.go("label")
    labelling.statuses.pick("faulty")
    app.settle()
    assert len(app.work.label.keys) == 1
    app.work.edits.accept_takes()
    app.settle()
    assert rows(folder)[0]["take_faults"] == ""


def test_a_retake_that_is_cut_short_is_kept_aside_and_can_be_restored(
    app, page, folder, rows, speech, answer
):
    app.keys("Space")
    app.say("อะ")
    whole = rows(folder)[0]["path"]
    app.keys("Backspace")
    app.hear(speech("อา", rate=44100).samples[:30000])
    app.keys("Escape")
    (row,) = rows(folder)
    assert (row["path"], row.get("take_faults", "")) == (whole, "")

    def listen(form):
        next(each for each in form.findChildren(QPushButton) if each.text() == "Play").click()

    answer(then=listen)
    app.click(page.earlier)
    assert app.devices.played
    assert [(r["path"], r["earlier_takes"]) for r in rows(folder)] == [(row["earlier_takes"], whole)]


def test_the_microphone_is_closed_on_another_page_and_when_idle(app, page):
    microphone = app.work.microphone
    assert microphone.is_open
    app.go("label")
    assert not microphone.is_open
    microphone._idle.setInterval(20)
    app.go("record")
    app.keys("Space")
    QTest.qWait(60)
    assert app.work.record.is_running
    app.keys("Space")
    app.wait(lambda: not microphone.is_open)
