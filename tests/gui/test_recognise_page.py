import weakref

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

from tonalasr.audio.files import write_audio
from tonalasr.audio.signal import Audio
from tonalasr.corpus import read_corpus
from tonalasr.recognition.model import Model, load_model
from tonalasr_gui.look.theme import colours


@pytest.fixture
def page(app, model):
    app.use(model)
    return app.shell.page


def drop(app, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    nothing = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    app.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, *nothing))
    app.settle()


def test_holding_the_space_bar_gives_an_answer_and_draws_it(app, page, pixels):
    assert "space bar" in page.answer.advice.text()
    assert pixels(page.tones, colours().text) < 20
    QTest.keyPress(page, Qt.Key.Key_Space)
    app.say("ตี้")
    assert page.status.text() == "Recording…"
    QTest.keyRelease(page, Qt.Key.Key_Space)
    app.settle()
    answer = page.answer
    shown = [each.text() for each in (answer.vowel, answer.ipa, answer.length, answer.tone)]
    assert shown == ["อี", "/iː/", "Long vowel", "Tone: โท (falling)"]
    assert len(answer.vowels.shares) == 3
    assert answer.vowels.shares[0].share > 0.5
    assert pixels(page.signal, colours().accent) > 1000  # the waveform
    assert pixels(page.signal, colours().heat[3]) > 300  # the spectrogram
    assert pixels(page.signal, colours().series[1]) > 200  # the vowel's marks
    assert pixels(page.tones, colours().text) > 150  # the spoken contour
    assert pixels(page.tones, colours().series[2]) > 600  # the falling tone


def test_hands_free_answers_each_syllable_and_the_history_replays(app, page):
    app.keys("H")
    for word in ("ตา", "ตู"):
        app.say(word)
    assert [page.history.item(at).text().split()[0] for at in range(page.history.count())] == ["อู", "อา"]
    spot = page.history.visualItemRect(page.history.item(1)).center()
    QTest.mouseClick(page.history.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    app.wait(lambda: app.devices.played and not app.work.player.is_playing)
    assert page.answer.vowel.text() == "อา"
    assert np.abs(app.devices.played[0]).max() == pytest.approx(0.5, abs=0.05)
    app.click(page.hands_free)
    app.say("ตี")
    assert page.history.count() == 2
    assert app.devices.opened == 1


def test_the_app_does_not_answer_its_own_voice(app, page, speech):
    app.keys("H")
    app.work.player.play(Audio(np.zeros(16000 * 3600, np.float32), 16000))
    app.say("ตา")
    assert page.history.count() == 0


def test_a_stopped_player_keeps_no_resampler_to_be_reported_as_leaked(app):
    app.work.player.play(Audio(np.zeros(16000, np.float32), 16000))
    resampler = weakref.ref(app.work.player._resampler)
    app.work.player.stop()
    assert resampler() is None


def test_dropped_files_are_heard_and_a_bad_one_is_named(app, page, speech, tmp_path):
    good, bad, quiet = tmp_path / "<b>a&b.wav", tmp_path / "notes.wav", tmp_path / "quiet.wav"
    long = np.pad(speech("ตู").samples, (16000 * 40, 0))
    write_audio(good, Audio(long, 16000))
    write_audio(quiet, Audio(np.zeros(8000, np.float32), 16000))
    bad.write_text("not sound")
    drop(app, bad, good)
    assert page.answer.vowel.text() == "อู"
    assert f"{bad}: not audio" in app.told
    assert "&lt;b&gt;a&amp;b.wav" in page.history.item(0).toolTip()
    viewport = app.work.recognise.viewport
    assert 30 < viewport.window[0] < 40 < viewport.vowel[0] < viewport.window[1]
    drop(app, quiet)
    assert page.answer.headline.text() == "No speech was found."


def test_an_example_is_played_and_recognised_in_either_language(app):
    page = app.shell.page
    app.click(page.languages.buttons["lo"])
    page.examples.menu().aboutToShow.emit()
    page.examples.menu().actions()[0].trigger()
    app.settle()
    heard = app.work.recognise.current
    assert (heard.result.language, heard.source) == ("lo", "Synthetic example ຕາ")
    assert "ອ" in page.answer.vowel.text()
    assert len(app.devices.played) == 1


def test_fitting_keeps_the_takes_and_uses_the_new_model(app, tmp_path):
    page, fitting = app.shell.page, app.work.recognise.fitting
    app.click(page.modes.buttons["fit"])
    app.keys("H")
    app.say(page.fitting.word.text())
    app.keys("Left")
    for _ in fitting.prompts:
        app.say(page.fitting.word.text())
    assert "fitted to your voice" in app.told
    assert "me" in load_model(app.work.models.name).speakers
    assert page.model.currentText().startswith("My_voice")
    assert len(read_corpus(next((tmp_path / "home" / "voices").iterdir())).clips) == 12
    app.click(page.standard)
    assert (app.work.models.name, page.standard.isVisible()) == ("th", False)


def test_a_damaged_model_is_refused_and_the_old_one_stays(app, page, model, tmp_path):
    (tmp_path / "bad.model").write_bytes(b"rubbish")
    drop(app, tmp_path / "bad.model")
    assert "The model could not be opened" in app.told
    assert "bad.model" in app.told
    assert (app.work.models.name, page.model.currentText()) == (str(model), "three")


def test_without_a_microphone_or_loudspeaker_files_still_work(app, page, corpus):
    app.devices.unplug()
    app.devices.has_output = False
    QTest.mouseClick(page.hold, Qt.MouseButton.LeftButton, pos=QPoint(5, 5))
    app.click(page.hands_free)
    assert "No microphone was found" in app.told
    assert not page.hands_free.isChecked()
    drop(app, corpus / "Mali" / "00.wav")
    assert page.answer.vowel.text() == "อา"
    app.click(page.play)
    assert "No loudspeaker" in app.told


def test_a_microphone_that_gives_zeros_is_reported_until_it_sounds(app, page):
    app.keys("H")
    app.hear(np.zeros(44100 * 2))
    assert "gives only silence" in app.told
    app.say("ตา")
    assert app.told == ""
    assert page.answer.vowel.text() == "อา"


def test_a_microphone_that_stops_delivering_is_reported(app, page, monkeypatch):
    app.keys("H")
    app.say("ตา")
    monkeypatch.setattr("tonalasr_gui.sound.microphone._DEAD_TICKS", 3)
    app.wait(lambda: "stopped working" in app.told)
    assert not page.hands_free.isChecked()


def test_files_as_users_bring_them(app, page, data):
    unreadable = sorted((data / "inputs" / "unreadable").iterdir())
    drop(app, data / "inputs" / "no-speech", *unreadable)
    assert unreadable and all(path.name in app.told for path in unreadable)
    assert {heard.result.vowel for heard in app.work.recognise.history} == {None}


def test_the_range_is_learnt_from_takes_and_forgotten_on_request(app, page, monkeypatch):
    ranges, recognize = [], Model.recognize
    app.use("th")
    monkeypatch.setattr(
        Model, "recognize", lambda m, a: ranges.append(m.decoder().speaker.middle_octave) or recognize(m, a)
    )
    app.keys("H")
    for text in ("ตา", "ป่า", "ป้า", "ม้า", "หมา"):
        assert not page.forget.isVisible()
        app.say(text)
    app.click(page.forget)
    app.say("ตา")
    assert [middle is not None for middle in ranges] == [False] * 4 + [True, False]
    assert not page.forget.isVisible()


def test_a_microphone_that_the_system_refuses_is_not_called_unplugged(app, page):
    app.devices.input.blocks.append(None)
    app.keys("H")
    app.wait(lambda: "privacy settings" in app.told)
    assert "unplugged" not in app.told


def test_key_repeat_does_not_chop_a_take(app, page, speech):
    QTest.keyPress(page, Qt.Key.Key_Space)
    for part in np.array_split(speech("ตา", rate=44100).samples, 6):
        app.hear(part)
        QTest.keyRelease(page, Qt.Key.Key_Space)
        QTest.keyPress(page, Qt.Key.Key_Space)
    QTest.keyRelease(page, Qt.Key.Key_Space)
    app.settle()
    assert [heard.single.vowel for heard in app.work.recognise.history] == ["aː"]


def test_fitting_refuses_another_word(app):
    page, fitting = app.shell.page, app.work.recognise.fitting
    app.click(page.modes.buttons["fit"])
    app.keys("H")
    app.say("หมู")
    assert (fitting.index, "another word" in page.fitting.message.text()) == (0, True)
    app.click(page.fitting.skip)
    assert fitting.index == 1


def test_a_fit_that_does_not_help_is_not_kept(app, monkeypatch):
    monkeypatch.setattr("tonalasr_gui.recognise.fitting.is_plainly_not", lambda *_: False)
    page, fitting = app.shell.page, app.work.recognise.fitting
    app.click(page.modes.buttons["fit"])
    app.keys("H")
    monkeypatch.setattr("tonalasr_gui.recognise.fitting.fitting_gain", lambda *_, **__: -0.1)
    for _ in fitting.prompts:
        app.say("ตา")
    assert ("did not help" in app.told, app.work.models.name) == (True, "th")
