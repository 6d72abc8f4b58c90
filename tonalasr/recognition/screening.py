"""Checks that need no model: is this a voice at all, and where are its syllables and their vowels?"""

import numpy as np

from tonalasr.audio.endpoints import runs
from tonalasr.audio.signal import median
from tonalasr.features.filterbank import Analysis
from tonalasr.recognition.result import NO_VOICE, NOT_A_VOICE

_LEAST_VOICED_FRAMES = 3
_HIGHEST_VOICE_HZ = 560.0
_DIP_DB = 12.0
_PEAK_RANGE_DB = 12.0
_LEAST_PEAK_FRAMES = 6
_VOWEL_RANGE_DB = 15.0
_SMOOTHING = np.full(5, 1 / 5)


def refusal(analysis: Analysis) -> str | None:
    """Why the sound cannot be a spoken syllable, or None if it can."""
    voiced = (analysis.f0_hz > 0) & (analysis.level_db() > -25)
    if voiced.sum() < _LEAST_VOICED_FRAMES:
        return NO_VOICE
    f0_hz = analysis.f0_hz[voiced]
    middle_hz = median(f0_hz)
    # No throat holds a pitch to within a hundredth of a semitone.
    is_machine = len(f0_hz) > 8 and median(np.abs(f0_hz / middle_hz - 1)) < 5e-4
    return NOT_A_VOICE if is_machine or middle_hz > _HIGHEST_VOICE_HZ else None


def nuclei(analysis: Analysis) -> list[tuple[int, int]]:
    """Stretches of frames with one strong voiced peak each, parted at deep dips; the weightiest first."""
    level_db = analysis.level_db()
    level_db = np.correlate(np.concatenate([level_db[:1]] * 2 + [level_db] + [level_db[-1:]] * 2), _SMOOTHING)
    strong = (level_db > -_PEAK_RANGE_DB) & (analysis.f0_hz > 0)
    peaks = [a + int(level_db[a:b].argmax()) for a, b in runs(strong).tolist() if b - a >= _LEAST_PEAK_FRAMES]
    edges, previous = [0], peaks[0] if peaks else 0
    for peak in peaks[1:]:
        dip = previous + int(level_db[previous:peak].argmin())
        if level_db[dip] < min(level_db[previous], level_db[peak]) - _DIP_DB:
            edges.append(dip)
        previous = peak
    spans = list(zip(edges, [*edges[1:], len(level_db)], strict=True))
    if len(spans) > 1:
        spans.sort(key=lambda span: -np.sum(10 ** (level_db[span[0] : span[1]] / 30)))
    return spans


def vowel_frames(level_db: np.ndarray, is_voiced: np.ndarray) -> tuple[int, int]:
    """For models that do not tell a vowel from its consonants: the voiced part of the weightiest loud run.

    The voiced release of a final stop can be as loud, but its closure parts the two.
    """
    weights = 10 ** (level_db / 20) * is_voiced
    loud = runs(level_db > level_db.max() - _VOWEL_RANGE_DB)
    first, last = max(loud, key=lambda run: weights[run[0] : run[1]].sum())
    voiced = first + np.flatnonzero(is_voiced[first:last])
    return (int(voiced[0]), int(voiced[-1]) + 1) if len(voiced) else (0, len(level_db))
