"""Floors under the published figures, on speakers that no model was trained on."""

import numpy as np
import pytest

import tonalasr


def test_read_sentences(data):
    scores = tonalasr.evaluate_connected(
        tonalasr.read_corpus(data / "corpora/thai-lotus").select("test")[::3]
    )
    assert not scores.seen_speakers and not scores.errors
    assert scores.edits("vowel").error_rate < 0.04 and scores.aligned_tones.accuracy > 0.94


@pytest.mark.usefixtures("data")
def test_words_in_fives():
    from experiments.accuracy import connected as results

    words = sorted({clip.text for clip in results.clips_of(["thai-words"], "train")})
    assert results.joined("thai-words").edits("vowel").error_rate <= 0.025
    assert results.joined("thai-words", words).edits("word").error_rate <= 0.012


def test_clear_phrases_have_their_n_best(data, thai):
    clips = tonalasr.read_corpus(data / "corpora/thai-phrases").select("test")[:6]
    assert [len(thai.recognize_connected(clip.load(), n_best=5).n_best) for clip in clips] == [5] * 6


def test_one_word_in_every_format_and_state(recordings, thai):
    phrases = {path.name: thai.recognize_connected(path) for path in recordings("inputs/same-speech")}
    heard = {name: [(s.vowel, s.tone) for s in phrase.syllables] for name, phrase in phrases.items()}
    assert len(heard) > 20 and heard == {name: [("iː", "low")] for name in heard}


def test_what_is_not_speech_has_no_syllables(recordings, thai):
    assert not any(thai.recognize_connected(path).syllables for path in recordings("inputs/no-speech"))
    assert np.mean([not thai.recognize_connected(p).syllables for p in recordings("noise/events")]) >= 0.8


def test_speech_is_not_invented(data, thai):
    folder = data / "inputs/false-answers"
    assert thai.recognize_connected(
        folder / "said.flac", words=tonalasr.read_word_list(folder / "list.txt")
    ).rejected
    assert (
        thai.recognize(folder / "vehicle.flac").rejected
        and thai.recognize_connected(folder / "vehicle.flac").rejected
    )
