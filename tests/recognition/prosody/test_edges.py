import numpy as np
import pytest

import tonalasr
from tonalasr.audio.signal import Audio
from tonalasr.features.filterbank import analyse
from tonalasr.recognition.prosody.edges import vowel_edges


@pytest.fixture(scope="module")
def frames():
    """A murmur, which has formants from frame 20 to frame 40."""
    time_s = np.arange(9600) / 16000
    harmonics = np.sin(2 * np.pi * 150 * np.outer(np.arange(1, 25), time_s))
    gain = np.where((time_s > 0.195) & (time_s < 0.395), 0.3, 0.01)
    return analyse(
        Audio((harmonics[0] + gain * harmonics[1:].sum(axis=0)).astype(np.float32), 16000)
    ).network_frames()


@pytest.mark.parametrize("late", [2, 4, 6])
def test_edges_move_to_the_change_of_level(frames, late):
    first, last = vowel_edges(frames, "m", "n", 5, 20 + late, 38 + late // 2, 55)
    assert (first, last) == pytest.approx((20, 40), abs=1)
    assert vowel_edges(frames, "m", "j", 5, 20 + late, 36, 55) == (first, 36)


def test_they_stay_inside_the_syllable(frames):
    first, last = vowel_edges(frames, "m", "n", 22, 25, 28, 31)
    assert 22 < first < last < 31


def test_aligned_vowels_start_where_people_marked_them(data, align):
    """English "had", "heed" and "who'd", aligned as the nearest Thai syllables."""
    vowels, errors = {"ae": "ɛː", "iy": "iː", "uw": "uː"}, []
    for clip in [
        c for c in tonalasr.read_corpus(data / "corpora/english-vowels").select("test") if c.vowel in vowels
    ][::2]:
        [word] = align(clip.load(), [[[tonalasr.Syllable("h", vowels[clip.vowel], "t", None)]]])
        errors.append(abs(word.syllables[0].vowel_start - clip.vowel_start))
    assert np.median(errors) < 0.008
