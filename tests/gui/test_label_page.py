import sys

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tonalasr.audio.files import write_audio
from tonalasr.audio.signal import Audio
from tonalasr.corpus import read_corpus, write_table
from tonalasr_gui.label.listing import COLUMNS
from tonalasr_gui.label.table import ClipModel
from tonalasr_gui.look.theme import colours


@pytest.fixture
def page(app, corpus):
    return app.open(corpus)


def cell(page, at, name):
    return page.table.clips.index(at, list(COLUMNS).index(name)).data()


def labels(corpus, at=0):
    clip = read_corpus(corpus).clips[at]
    return clip.vowel, clip.tone


def drag(app, page, from_s, to_s):
    view, box = page.signal, page.signal.plots["spectrogram"].vb
    view.scene().minDragTime = 0
    spots = [view.mapFromScene(box.mapViewToScene(QPointF(t, 2000))) for t in np.linspace(from_s, to_s, 4)]
    QTest.mouseMove(view.viewport(), spots[0])
    QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=spots[0])
    for spot in spots[1:]:
        QTest.qWait(20)  # pyqtgraph drops moves that come faster than it could draw them
        QTest.mouseMove(view.viewport(), spot)
    QTest.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=spots[-1])
    app.settle()


def test_keys_set_labels_on_disk_and_each_step_can_be_undone(app, page, corpus, pixels):
    assert pixels(page.signal, colours().series[2]) > 100  # the pitch
    app.keys("Shift+V", "L", "3")
    assert labels(corpus) == ("ɯa", "falling")
    assert (cell(page, 0, "vowel"), cell(page, 0, "tone")) == ("เอือะ /ɯa/", "falling")
    assert page.keypad.vowels["ɯa"].isChecked()
    assert labels(corpus, 1) == ("aː", "falling")
    for expected in (("ɯa", "mid"), ("ɯːa", "mid"), ("aː", "mid")):
        app.keys("Ctrl+Z")
        assert labels(corpus) == expected
    assert not page.undo.isEnabled()
    app.click(page.redo)
    assert labels(corpus) == ("ɯːa", "mid")


def test_typing_a_spelling_labels_every_selected_clip(app, page, corpus):
    app.keys("Shift+Down", "T")
    assert page.keypad.spelling.hasFocus()
    app.type(page.keypad.spelling, "น้ำ")
    assert [clip.text for clip in read_corpus(corpus).clips[:3]] == ["น้ำ", "น้ำ", "ตี"]
    app.type(page.keypad.spelling, "oo rising")
    assert labels(corpus, 1) == ("oː", "rising")
    app.type(page.keypad.spelling, "zz")
    assert "'zz' is not a Thai vowel" in app.told
    assert labels(corpus, 1) == ("oː", "rising")


def test_letters_typed_into_the_search_filter_and_label_nothing(app, page, corpus):
    app.keys("Ctrl+F", *"MALI", "Space", *"FALLING")
    assert page.count.text() == "Clips: 6 of 36"
    assert not page.undo.isEnabled()
    page.table.horizontalHeader().sectionClicked.emit(3)
    page.table.horizontalHeader().sectionClicked.emit(3)
    app.settle()
    assert [cell(page, at, "text") for at in range(0, 6, 2)] == ["ตู้", "ตี้", "ต้า"]


def test_selecting_playing_zooming_and_dragging_boundaries(app, page, corpus):
    viewport = app.work.label.viewport
    drag(app, page, 0.3, 0.6)
    assert viewport.selection == pytest.approx((0.3, 0.6), abs=0.02)
    app.keys("Space")
    app.wait(lambda: not app.work.player.is_playing)
    assert np.ptp(np.flatnonzero(np.abs(app.devices.played[0]) > 0.01)) / 48000 == pytest.approx(
        0.3, abs=0.03
    )
    app.keys("M")
    drag(app, page, viewport.vowel[1], 0.8)
    drag(app, page, viewport.bounds[0], 0.15)
    clip = read_corpus(corpus).clips[0]
    assert (clip.start, clip.vowel_start, clip.vowel_end) == pytest.approx((0.15, 0.3, 0.8), abs=0.02)
    app.keys("Ctrl+Z", "Ctrl+Z")
    assert viewport.vowel == pytest.approx((0.3, 0.6), abs=0.02)
    app.keys("+")
    picture = viewport.picture
    assert picture.end_s - picture.start_s == pytest.approx(viewport.audio.duration_s / 2)


def test_deleting_is_undone_at_once_or_after_a_restart(app, page, corpus, rows, launch):
    before = rows(corpus)
    app.keys("Down", "Shift+Down", "Del")
    assert len(rows(corpus)) == 34
    assert (corpus / before[1]["path"]).is_file()
    app.press("Undo")
    assert rows(corpus) == before
    app.keys("Del")
    app.close()
    again = launch()
    again.work.edits.restore()
    again.settle()
    assert rows(corpus) == before


def test_add_split_propose_and_confirm(app, page, corpus, model, speech, answer, tmp_path):
    app.use(model)
    write_audio(
        tmp_path / "long.wav", Audio(np.concatenate([speech(w).samples for w in ("ตู", "ตี้", "ตา")]), 16000)
    )
    (tmp_path / "broken.wav").write_bytes(b"")
    answer("Fah")
    app.shell.open_paths([tmp_path / "broken.wav", tmp_path / "long.wav"])
    app.wait(lambda: "Clips added: 1" in app.told)
    assert "broken.wav: the file is empty" in app.told
    app.settle()
    assert page.title.text() == "long.wav"
    page.speakers.pick("Fah")
    app.settle()
    page.ask_split()
    app.settle()
    app.work.edits.propose()
    app.settle()
    clips = read_corpus(corpus).clips[36:]
    assert [(c.vowel, c.tone, c.proposed) for c in clips] == [
        ("uː", "mid", True),
        ("iː", "falling", True),
        ("aː", "mid", True),
    ]
    assert all(c.start < c.vowel_start < c.vowel_end < c.end + 0.01 for c in clips)
    assert cell(page, 0, "status") == "Proposed"
    app.keys("Return", "Return")
    assert [clip.proposed for clip in read_corpus(corpus).clips[36:]] == [False, False, True]
    app.keys(*["Ctrl+Z"] * 5)
    assert len(read_corpus(corpus).clips) == 36


def test_a_wrong_label_is_the_first_that_the_model_doubts(app, page, model):
    app.use(model)
    app.keys("Down", "Down", "Down", "Down", "I")
    app.work.edits.rank_doubts()
    app.settle()
    assert (cell(page, 0, "file"), cell(page, 0, "speaker"), page.table.currentIndex().row()) == (
        "04.wav",
        "Noi",
        0,
    )
    assert page.title.text().startswith("The model hears อู")
    app.keys("U")
    assert app.work.label.doubts[app.work.label.current] < 0.5


def test_a_missing_recording_is_named_in_place_of_its_picture(app, page, corpus):
    (corpus / "Noi" / "01.wav").unlink()
    app.keys("Down")
    assert page.problem.isVisible()
    assert "01.wav: there is no such file" in page.problem.text()


def test_a_hundred_thousand_rows_cost_only_those_on_screen(app, corpus, monkeypatch):
    many = [
        {"path": f"{n}.wav", "speaker": f"s{n % 50}", "language": "th", "vowel": "a", "tone": "low"}
        for n in range(100_000)
    ]
    write_table(corpus / "manifest.csv", list(many[0]), many)
    asked, text_of = set(), ClipModel._text
    monkeypatch.setattr(
        ClipModel, "_text", lambda self, key, *rest: asked.add(key) or text_of(self, key, *rest)
    )
    page = app.open(corpus)
    page.table.horizontalHeader().sectionClicked.emit(1)
    app.settle()
    app.keys("End", "I", "Ctrl+A")
    assert cell(page, 99_999, "vowel") == "อิ /i/"
    page.grab()
    assert page.title.text() == "Selected clips: 100,000"
    page.speakers.pick("s7")
    app.settle()
    assert page.count.text() == "Clips: 2,000 of 100,000"
    assert 0 < len(asked) < 500


@pytest.mark.skipif(sys.platform != "linux", reason="the scan codes are those of X")
def test_keys_work_by_their_place_under_a_thai_layout(app, page, corpus):
    def strike(letter, scan_code):
        plain = Qt.KeyboardModifier.NoModifier
        event = QKeyEvent(QEvent.Type.ShortcutOverride, ord(letter), plain, scan_code, 0, 0, letter)
        event.ignore()
        QApplication.sendEvent(QApplication.focusWidget(), event)
        app.settle()

    strike("/", 11)
    strike("ร", 31)
    assert labels(corpus) == ("iː", "low")
    page.search.setFocus()
    strike("-", 12)
    assert labels(corpus) == ("iː", "low")


def test_a_split_keeps_its_row_in_view(app, page, corpus, speech, answer):
    write_audio(corpus / "Mali/11.wav", Audio(np.tile(speech("ตา").samples, 3), 16000))
    app.keys("End")
    answer()
    page.ask_split()
    app.settle()
    assert page.table.currentIndex().row() == 35
    assert page.table.viewport().rect().contains(page.table.visualRect(page.table.currentIndex()).center())
