"""The default tracker: normalised cross-correlation, then the best path through its peaks.

Each frame offers its strongest periods and "unvoiced". The path pays for jumps in pitch, which
removes octave errors and carries it through creak, and for switching voicing on or off. A frame is
judged against the recording's peak and against its background, so a steady hum is not voice.
"""

import math
from typing import NamedTuple

import numpy as np

from tonalasr.audio.filtering import band_pass, band_pass_in_place
from tonalasr.audio.signal import Audio, median, peak, zero_padded
from tonalasr.compiled import compiled

RATE = 8000
HOP_S = 0.01
LOW_HZ, HIGH_HZ = 55.0, 800.0
LOWEST_VOICE_HZ = 65.0  # no speaker's usual pitch is under this, and mains hum is
_HOP = round(HOP_S * RATE)
_SHORTEST, _LONGEST = int(RATE / HIGH_HZ), int(RATE / LOW_HZ)
_WINDOW = round(0.011 * RATE)
_CANDIDATES = 6
_REACH = _LONGEST // 2 + 4  # how far a window may lie from its place at lag 0
_MIDDLE = math.log2(200)
_USUAL_OCTAVES = 0.65


class Weights(NamedTuple):
    """What the path search weighs, in units of correlation."""

    low_pass_hz: float = 1800.0
    voice_bar_hz: float = 600.0  # levels are measured under this, where fricatives are weak
    octave: float = 0.05  # favours the shortest of equally good periods
    jump: float = 1.5  # for each octave between two frames
    switch: float = 0.32  # for starting or stopping the voice
    unvoiced: float = 0.6
    quiet_db: float = -25.0  # under the peak; quieter frames lean to unvoiced
    quiet: float = 0.05  # for each dB under that
    loud: float = 0.01  # for each dB over that
    background: float = 0.14  # for each dB that a frame falls short of clearing the background
    stray: float = 0.5  # for each octave beyond `_USUAL_OCTAVES` from the recording's typical pitch


@compiled
def _find_candidates(
    samples: np.ndarray,
    voice_bar: np.ndarray,
    octave: float,
    work: np.ndarray,
    pitches: np.ndarray,
    peaks: np.ndarray,
    power: np.ndarray,
) -> None:
    """Fill in each frame's power, and (frames, candidates) log2 F0 and correlation of its best peaks."""
    running, energy, curve = work[0], work[1], work[2]
    one, two = np.uintp(1), np.uintp(2)
    for t in range(len(power)):
        # The two windows straddle the frame's centre, each half a lag from sample `_REACH` of its stretch.
        start = np.uintp(t * _HOP + _LONGEST - _REACH)
        total = 0.0
        for n in range(2 * _REACH + _WINDOW):
            sample = np.float64(samples[start + np.uintp(n)])
            running[n] = total
            total += sample * sample
        for n in range(2 * _REACH):
            energy[n] = running[n + _WINDOW] - running[n]
        for half in range((_SHORTEST - 1) // 2, _LONGEST // 2 + 1, 2):  # four lags share what they read
            early, late = np.uintp(_REACH - half), np.uintp(_REACH + half)
            first = second = third = fourth = np.float32(0)
            for n in range(_WINDOW):
                i, j = start + early + np.uintp(n), start + late + np.uintp(n)
                first += samples[i] * samples[j]
                second += samples[i] * samples[j + one]
                third += samples[i - one] * samples[j + one]
                fourth += samples[i - one] * samples[j + two]
            curve[2 * half], curve[2 * half + 1] = first, second
            curve[2 * half + 2], curve[2 * half + 3] = third, fourth
        for half in range((_SHORTEST - 1) // 2, _LONGEST // 2 + 2):
            curve[2 * half] /= math.sqrt(energy[_REACH - half] * energy[_REACH + half] + 1e-14)
            curve[2 * half + 1] /= math.sqrt(energy[_REACH - half] * energy[_REACH + half + 1] + 1e-14)

        worst = 0
        for lag in range(_SHORTEST, _LONGEST + 1):
            before, here, after = curve[lag - 1], curve[lag], curve[lag + 1]
            if (here > 0.1) & (here > before) & (here >= after):
                shift = 0.5 * (before - after) / (before - 2 * here + after)
                top, pitch = here - 0.25 * (before - after) * shift, math.log2(RATE / (lag + shift))
                top = top if top < 1 else 1.0
                if top + octave * pitch > peaks[t, worst] + octave * pitches[t, worst]:
                    peaks[t, worst], pitches[t, worst], least = top, pitch, np.inf
                    for k in range(_CANDIDATES):
                        if peaks[t, k] + octave * pitches[t, k] < least:
                            worst, least = k, peaks[t, k] + octave * pitches[t, k]

        level = np.float32(0)
        for n in range(_WINDOW):
            level += voice_bar[np.uintp(t * _HOP + n)] * voice_bar[np.uintp(t * _HOP + n)]
        power[t] = level


@compiled
def _find_path(
    pitches: np.ndarray,
    peaks: np.ndarray,
    unvoiced: np.ndarray,
    typical: float,
    costs: tuple[float, float, float, float],
    totals: np.ndarray,
    back: np.ndarray,
    chosen: np.ndarray,
) -> None:
    """Fill `chosen` with the best path's log2 F0, or 0. The last column of `totals` stands for "unvoiced"."""
    octave, stray, jump, switch = costs
    for t in range(len(chosen)):
        for k in range(_CANDIDATES + 1):
            merit = unvoiced[t]
            if k < _CANDIDATES:
                merit = peaks[t, k] + octave * (pitches[t, k] - _MIDDLE) if peaks[t, k] > 0 else -10.0
                beyond = abs(pitches[t, k] - typical) - _USUAL_OCTAVES
                merit -= stray * (0.0 if beyond < 0 else 0.6 if beyond > 0.6 else beyond)
            best, source = -np.inf if t else 0.0, 0
            for j in range(_CANDIDATES + 1 if t else 0):
                if j == _CANDIDATES or k == _CANDIDATES:
                    cost = 0.0 if j == k else switch
                else:
                    cost = jump * abs(pitches[t, k] - pitches[t - 1, j])
                if totals[t - 1, j] - cost > best:
                    best, source = totals[t - 1, j] - cost, j
            totals[t, k], back[t, k] = merit + best, source
    column = 0
    for k in range(_CANDIDATES + 1):
        if totals[-1, k] > totals[-1, column]:
            column = k
    for t in range(len(chosen) - 1, -1, -1):
        chosen[t] = pitches[t, column] if column < _CANDIDATES else 0.0
        column = back[t, column]


def _unvoiced_merit(power: np.ndarray, weights: Weights) -> np.ndarray:
    level_db = 10 * np.log10(power / max(power.max(), 1e-12) + 1e-10)
    over_db = level_db - weights.quiet_db
    merit = weights.unvoiced - np.where(over_db < 0, weights.quiet, weights.loud) * over_db
    background_db = np.partition(level_db, len(level_db) // 10)[len(level_db) // 10]
    clearance_db = min(background_db + 6, -6)  # a clip cut close around a vowel has no background
    return merit + weights.background * np.minimum(np.maximum(clearance_db - level_db, 0), 6)


def _candidates(samples: np.ndarray, count: int, weights: Weights) -> tuple[np.ndarray, ...]:
    lead = _LONGEST + _WINDOW // 2
    padded = zero_padded(samples, lead, count * _HOP + 2 * (_LONGEST + _WINDOW) - lead - len(samples))
    if len(samples):
        centred = padded[lead : lead + len(samples)]
        centred -= samples.sum() / len(samples)
        centred /= max(peak(centred), 1e-9)
    band_pass_in_place(padded, RATE, 70.0, weights.low_pass_hz, order=2)
    voice_bar = band_pass(padded[_LONGEST:], RATE, None, weights.voice_bar_hz, order=2)
    pitches, peaks = np.zeros((count, _CANDIDATES)), np.zeros((count, _CANDIDATES))
    power, work = np.empty(count, np.float32), np.zeros((3, 2 * _REACH + _WINDOW))
    _find_candidates(padded, voice_bar, weights.octave, work, pitches, peaks, power)
    return pitches, peaks, power


def correlation_f0(
    audio: Audio, usual_hz: float | None = None, lowest_voice_hz: float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    """(frames,) F0 in Hz, 0 where unvoiced, and periodicity from 0 to 1. Frame i is centred on i × 10 ms.

    `usual_hz` is the middle of the speaker's range. Without it the recording's own stands in, unless
    that is under `lowest_voice_hz`: then a hum has outlasted the voice, and would pull it an octave down.
    """
    weights = Weights()
    count = int(audio.duration_s / HOP_S + 1e-9) + 1
    pitches, peaks, power = _candidates(audio.resampled(RATE).samples, count, weights)
    unvoiced, chosen = _unvoiced_merit(power, weights), np.empty(count)
    totals, back = np.empty((count, _CANDIDATES + 1)), np.empty((count, _CANDIDATES + 1), np.int8)

    def search(typical: float, stray: float) -> None:
        costs = weights.octave, stray, weights.jump, weights.switch
        _find_path(pitches, peaks, unvoiced, typical, costs, totals, back, chosen)

    if usual_hz:
        search(math.log2(usual_hz), weights.stray)
    else:
        search(0.0, 0.0)
        if len(voiced := chosen[chosen > 0]) and 2 ** median(voiced) < lowest_voice_hz:
            search(_MIDDLE, weights.stray)
        if len(voiced := chosen[chosen > 0]):
            search(median(voiced), weights.stray)
    return np.exp2(chosen) * (chosen > 0), peaks.max(axis=1)
