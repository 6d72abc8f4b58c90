"""Checks that need no model: is this a voice at all, and where are its syllables' peaks?"""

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
