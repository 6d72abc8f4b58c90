"""What the baselines compare: a sound's features, and its pitch contour."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.filterbank import HOP_S, analyse
from tonalasr.language import vowel_class
from tonalasr.progress import Progress
from tonalasr.recognition.conditioning import Excerpt, excerpt
from tonalasr.recognition.hearing import hearing
from tonalasr.recognition.material import Material
from tonalasr.recognition.neural.contours import Contour
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.result import NO_SPEECH
from tonalasr.recognition.vowel_hmms import Examples

CONTOUR_WIDTH = 2
_SPREAD_POWER = 0.6
_MOST_WARPED = 200  # examples of a label; later ones bring other voices of their own


def contour(heard: Excerpt, span_s: tuple[float, float]) -> np.ndarray:
    """(points, 2) pitch in semitones about its mean, and its slope, both with their extremes squeezed."""
    frames = analyse(heard.audio).network_frames()
    first = min(round(span_s[0] / HOP_S), len(frames) - 1)
    found = Contour.of(frames[first : round(span_s[1] / HOP_S) + 1])
    semitones = 12 * (found.octaves - found.mean_octave)
    return np.arcsinh(np.column_stack([semitones / 2, 2 * np.gradient(semitones)]))


def _features(audio: Audio, recipe: Recipe) -> np.ndarray | None:
    heard = hearing(audio, recipe.features.rate)
    return heard.extractor.syllable(recipe.features, recipe.filters, heard.span_s) if heard else None


@dataclass(frozen=True, eq=False)
class Lessons:
    """Features by vowel class, and contours by tone."""

    vowels: Examples
    tones: Examples


def read_lessons(material: Material, recipe: Recipe, progress: Progress, *, warp: float = 0.0) -> Lessons:
    """With a `warp`, a clip is also played that much faster and slower, as other vocal tracts would sound."""
    lessons, counts = Lessons({}, {}), Counter[str]()
    for clip, audio in material.recordings(lambda clip: bool(clip.vowel), "a vowel label", progress):
        if (features := _features(audio, recipe)) is None:
            material.skip(clip, NO_SPEECH)
            continue
        label = vowel_class(str(clip.vowel), clip.coda or "", clip.language)
        counts[label] += 1
        speeds = (1 + warp, 1 / (1 + warp)) if warp and counts[label] <= _MOST_WARPED else ()
        warped = (_features(Audio(audio.samples, round(audio.rate * speed)), recipe) for speed in speeds)
        lessons.vowels.setdefault(label, []).extend([features, *(w for w in warped if w is not None)])
        if clip.tone and (heard := excerpt(audio, recipe.features.rate)):
            lessons.tones.setdefault(clip.tone, []).append(contour(heard, (heard.start_s, heard.end_s)))
    return lessons


def feature_scale(sequences: Iterable[np.ndarray]) -> np.ndarray:
    """(features,) factors that give a mean variance of 1.

    They even out the spreads only in part, as the small high coefficients tell more of the voice.
    """
    variance = np.concatenate(list(sequences)).var(axis=0, dtype=float)
    if variance.max() < 1e-12:
        return np.ones(len(variance))
    scale = np.maximum(variance, 1e-6 * variance.max()) ** (-_SPREAD_POWER / 2)
    return scale / np.sqrt(np.mean(variance * scale**2))


def squared_distances(frames: np.ndarray, others: np.ndarray) -> np.ndarray:
    """(frames, others) mean squared difference of a feature."""
    lengths = np.einsum("ij,ij->i", frames, frames)[:, None] + np.einsum("ij,ij->i", others, others)
    return np.maximum(lengths - 2 * frames @ others.T, 0) / frames.shape[1]
