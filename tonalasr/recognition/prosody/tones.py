"""Tones in context. A neighbour bends a tone's edges and a sentence sinks as it goes, so both are inputs."""

from collections.abc import Sequence

import numpy as np

from tonalasr.features.filterbank import PERIODICITY, VOICED, level_db_of, octaves_of
from tonalasr.language import length_of
from tonalasr.language.sounds import DEAD_CODAS, GLIDE_CODAS, NASAL_CODAS
from tonalasr.recognition.prosody.edges import Span

_POINTS = np.linspace(0.05, 0.95, 10)
_PAUSE_FRAMES = 15
_NEAR_SYLLABLES, _FAR_SYLLABLES = 3.0, 10.0
_ONSET_KINDS = ("m n ŋ ɲ l r j w", "b d", "kʰ tʰ pʰ tɕʰ s f h", "ʔ")
_CODA_KINDS = (NASAL_CODAS, GLIDE_CODAS, DEAD_CODAS)

_PITCHES = 46
CONNECTED_TONE_INPUTS = 86


def sounding_end(span: Span) -> int:
    """Where the rhyme's voice ends: a final stop carries no pitch."""
    return span.vowel_end if span.syllable.coda in DEAD_CODAS else span.end


def pooled_tones(frames: np.ndarray, tones: np.ndarray, first: int, last: int) -> np.ndarray:
    """(tones,) the mean of an acoustic model's (frames, tones) logs over a rhyme, weighted by loudness."""
    weights = 10 ** (level_db_of(frames[first:last]) / 40)
    return np.average(tones[first:last].astype(float), axis=0, weights=weights)


def _around(values: np.ndarray, weights: np.ndarray, reach: float) -> np.ndarray:
    """The weighted mean of each value's neighbourhood."""
    half = int(3 * reach)
    bell = np.exp(-0.5 * (np.arange(-half, half + 1) / reach) ** 2)
    return (np.convolve(values * weights, bell) / np.convolve(weights, bell))[half:-half]


def _neighbour(rows: np.ndarray, step: int) -> np.ndarray:
    """Each row's neighbour `step` on, or zeros beyond the ends."""
    padded = np.pad(rows, ((abs(step), abs(step)), (0, 0)))
    return padded[abs(step) + step :][: len(rows)]


def _since(is_first: np.ndarray) -> np.ndarray:
    places = np.arange(len(is_first))
    return places - np.maximum.accumulate(places * is_first)


def _kinds(span: Span) -> list[bool]:
    onset, vowel, coda = span.syllable.onset, span.syllable.vowel, span.syllable.coda
    onset = onset[:-1] if len(onset) > 1 and onset[-1] in "rlw" else onset
    onsets, codas = (onset in k.split() for k in _ONSET_KINDS), (coda in k for k in _CODA_KINDS)
    return [*onsets, *codas, length_of(vowel) == "long", vowel[0] in "iɯu"]


def tone_measures(frames: np.ndarray, spans: Sequence[Span]) -> np.ndarray:
    """(syllables, inputs) for `tone_inputs`. The first columns are in semitones."""
    start, first, last, end = np.array([(s.start, s.vowel_start, sounding_end(s), s.end) for s in spans]).T
    time, places = np.arange(len(frames)), first[:, None] + (last - first)[:, None] * _POINTS - 0.5
    level_db = np.interp(places, time, level_db_of(frames))
    voiced = np.interp(places, time, frames[:, VOICED]) + 0.5
    periodic = np.interp(places, time, frames[:, PERIODICITY])
    pitch = 12 * np.interp(places, time, octaves_of(frames))
    peak_db = level_db.max(axis=1)
    level_db = np.maximum(level_db - peak_db[:, None], -35)
    trust = 10 ** (level_db / 40) * (voiced + 0.02)
    mean, weights = np.average(pitch, axis=1, weights=trust), trust.mean(axis=1)

    near, far = (_around(mean, weights, reach) for reach in (_NEAR_SYLLABLES, _FAR_SYLLABLES))
    spread = np.sqrt(_around(np.minimum((mean - far) ** 2, 40), weights, _FAR_SYLLABLES))
    there, coarse = np.ones((len(spans), 1)), np.column_stack([pitch[:, [1, 3, 6, 8]], mean])
    pitches = [pitch - mean[:, None], 3 * np.diff(pitch, axis=1)]
    pitches += [pitch[:, ::2] - near[:, None], np.column_stack([mean - near, mean - far, near - far, spread])]
    for step, columns in (
        (-1, slice(None)),
        (1, slice(None)),
        (-2, [3, 4]),
        (2, [1, 4]),
        (-3, [4]),
        (3, [4]),
    ):
        pitches.append(((_neighbour(coarse, step) - mean[:, None]) * _neighbour(there, step))[:, columns])
    pitches.append(
        np.column_stack([12 * np.interp(at, time, octaves_of(frames)) - mean for at in (start, end)])
    )

    lasting = np.log(np.column_stack([first - start, last - first]) / 15 + 0.1)
    gaps = np.r_[100, np.minimum(start[1:] - end[:-1], 100), 100]
    paused = gaps >= _PAUSE_FRAMES
    position = np.column_stack([_since(paused[:-1]), _since(paused[:0:-1])[::-1]])
    own = [level_db[:, 1::2] / 12 + 0.5, voiced[:, [0, 4, 7, 9]] - 0.7, periodic[:, [1, 5, 7, 9]], lasting]
    kinds = np.array([_kinds(span) for span in spans], float)
    manner = np.column_stack([lasting[:, 1], weights, kinds[:, 6:8]])
    context = [
        *(np.log1p(np.column_stack([gaps[:-1], gaps[1:]]) / 4) - 1, np.log1p(np.minimum(position, 15)) - 1),
        *(_neighbour(manner, -1), _neighbour(manner, 1)),
        (peak_db - _around(peak_db, weights, _NEAR_SYLLABLES)) / 5,
        2 * _around(lasting[:, 1], weights, _NEAR_SYLLABLES),
        np.log(np.minimum(len(spans), 20) * there) - 2,
        _neighbour(kinds[:, :1], 1),
    ]
    return np.column_stack([*pitches, *own, kinds, *context]).astype(np.float32)


def tone_inputs(measures: np.ndarray, range_factors: np.ndarray | float = 1.0) -> np.ndarray:
    """(syllables, CONNECTED_TONE_INPUTS), as if said with `range_factors` times the pitch range."""
    inputs = measures.copy()
    inputs[:, :_PITCHES] = np.arcsinh(measures[:, :_PITCHES] * range_factors / 1.5)
    return inputs
