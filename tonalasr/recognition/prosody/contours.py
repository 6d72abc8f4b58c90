"""A syllable's pitch contour, as the tone networks see it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.features.filterbank import PERIODICITY, VOICED, level_db_of, octaves_of

CONTOUR_POINTS = 14
TONE_INPUTS = 72
_TRUNCATION, _BEND, _RANGE, _SLOPE = 0.15, 0.12, 0.2, 0.04  # how far training contours vary
_CREAK_OCTAVES = 0.15


def sampled(values: np.ndarray, places: np.ndarray) -> np.ndarray:
    """`values` at fractional indices, the end ones repeated beyond."""
    return np.interp(places, np.arange(len(values)), values)


def duration_input(frames: float | np.ndarray) -> np.ndarray:
    """Numbers of frames on a log scale of about unit spread."""
    return 2 * np.log((np.asarray(frames) + 3) / 28)


@dataclass(frozen=True, eq=False)
class Contour:
    """A rhyme's pitch in octaves at evenly spaced points, with what says how far to trust each."""

    octaves: np.ndarray
    weights: np.ndarray
    context: np.ndarray

    @classmethod
    def of(cls, frames: np.ndarray, has_sonorant_coda: bool = False) -> "Contour":
        """From the network frames of a rhyme."""
        level_db = level_db_of(frames)
        level_db = np.maximum(level_db - level_db.max(), -40)
        voiced = np.flatnonzero((frames[:, VOICED] > 0) & (level_db > -32))
        voiced = voiced if len(voiced) else np.arange(len(frames))
        octaves = octaves_of(frames)[voiced]
        # A leap of most of an octave between two frames is creak or an error, not the melody.
        steps = np.diff(octaves, prepend=octaves[0])
        leaps = np.cumsum(np.where(np.abs(steps) > 0.7, np.round(steps), 0))
        octaves = octaves - leaps + np.round(np.median(leaps))
        smooth = np.interp(np.arange(voiced[0] - 1, voiced[-1] + 2), voiced, octaves)
        places = np.linspace(voiced[0], voiced[-1], CONTOUR_POINTS)
        levels = sampled(level_db, places)
        trust = sampled(frames[:, PERIODICITY].astype(np.float32) + frames[:, VOICED], places[1::2])
        lasting = duration_input(
            np.array([voiced[-1] + 1 - voiced[0], len(frames), len(frames) - voiced[-1]])
        )
        context = np.concatenate(
            [levels / 15 + 0.5, trust - 1, lasting, [has_sonorant_coda, np.abs(leaps).max()]]
        )
        points = sampled(np.convolve(smooth, [0.25, 0.5, 0.25], "valid"), places - voiced[0])
        return cls(points, 10 ** (levels / 40), context)

    @property
    def mean_octave(self) -> float:
        return float(np.average(self.octaves, weights=self.weights))

    def features(self, middle_octave: float | None = None) -> np.ndarray:
        """(1, TONE_INPUTS) for a syllable said alone, by a speaker whose mid octave may be known."""
        middle = np.array([np.nan if middle_octave is None else middle_octave])
        return _features(self.octaves[None], self.weights[None], self.context[None], middle, np.ones((1, 2)))


def _features(
    octaves: np.ndarray, weights: np.ndarray, context: np.ndarray, middle: np.ndarray, flags: np.ndarray
) -> np.ndarray:
    """(rows, TONE_INPUTS) from rows of `Contour` parts.

    `middle` is each speaker's mid octave, NaN if unknown. The two `flags` say that the syllable was said
    alone, and in the language asked about.
    """
    mean = np.average(octaves, axis=1, weights=weights)[:, None]
    shape = 12 * (octaves - mean)
    size = np.sqrt(np.average(shape**2, axis=1, weights=weights))[:, None]
    slopes = np.diff(shape, axis=1)
    course = [np.arcsinh(shape / 2), shape / (size + 0.5), np.arcsinh(2 * slopes) / 1.5, np.log(size + 0.2)]
    known = ~np.isnan(middle)[:, None]
    height = np.clip(np.nan_to_num(12 * (mean - middle[:, None])), -9, 9)
    return np.column_stack([*course, context, flags, known, height / 2]).astype(np.float32)


def _bent(rows: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Each row read at its own fractional `places`."""
    left = np.minimum(places.astype(int), rows.shape[1] - 2)
    low, high = np.take_along_axis(rows, left, 1), np.take_along_axis(rows, left + 1, 1)
    return low + (places - left) * (high - low)


@dataclass(frozen=True, eq=False)
class ToneBatches:
    """Training contours, relative to their speakers' mid octaves, to be drawn in ever new variants."""

    octaves: np.ndarray
    weights: np.ndarray
    context: np.ndarray
    flags: np.ndarray

    @classmethod
    def of(cls, contours: Sequence[Contour], middles: Sequence[float], flags: np.ndarray) -> "ToneBatches":
        octaves = np.array([contour.octaves for contour in contours]) - np.array(middles)[:, None]
        return cls(
            octaves, np.array([c.weights for c in contours]), np.array([c.context for c in contours]), flags
        )

    def draw(self, rows: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """(rows, TONE_INPUTS), each with another timing, range and slope."""
        count, time = len(rows), np.linspace(0, 1, CONTOUR_POINTS)
        reach = (
            1 - _TRUNCATION * rng.random((count, 1)) ** 3
        )  # the end of a tone is often lost in noise or creak
        places = time ** np.exp(rng.normal(0, _BEND, (count, 1))) * reach * (CONTOUR_POINTS - 1)
        shapes = _bent(self.octaves[rows], places) * np.exp(rng.normal(0, _RANGE, (count, 1)))
        shapes += rng.normal(0, _SLOPE, (count, 1)) * (time - 0.5)
        creak = rng.exponential(_CREAK_OCTAVES, (count, 1)) * (
            rng.random((count, 1)) < 0.3
        )  # any tone may end in it
        shapes -= creak * np.maximum(1 - (1 - time) / rng.uniform(0.08, 0.3, (count, 1)), 0) ** 2
        told = np.where(rng.random(count) < 0.35, rng.normal(0, 0.05, count), np.nan)
        shown = self.flags[rows] * (rng.random((count, 2)) < 0.7)
        return _features(shapes, self.weights[rows], self.context[rows], told, shown)
