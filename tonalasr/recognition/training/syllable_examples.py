"""How a cut of aligned speech becomes a training example: its margins, its tempo, and short diphthongs."""

from dataclasses import replace

import numpy as np

from tonalasr.features.filterbank import HOP
from tonalasr.language import Syllable, length_of, quality_of
from tonalasr.recognition.acoustic.units import STATES_PER_UNIT, VOWEL_STATES, merge_lengths
from tonalasr.recognition.training.augmentation import IMPOSTOR_SHARE, Augmenter, TrainingExample
from tonalasr.recognition.training.cuts import Cut

SHARES = {"alone": 0.34, "final": 0.24, "inner": 0.3, "run": 0.12}
"""How much of the training each kind of cut makes up."""

_TEMPOS = {"alone": (0.7, 1.3), "final": (1, 2), "inner": (1.2, 3), "run": (0.85, 1.6)}
_SHORTENED_SHARE = 0.3


def cut_stretch(kind: str, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """How many new frames each old one becomes. Speech from sentences is slowed to a word's tempo."""
    tempo = np.exp(rng.uniform(*np.log(_TEMPOS[kind])))
    in_vowel = labels < VOWEL_STATES
    is_short = in_vowel & (labels // STATES_PER_UNIT % 2 == 0)
    # Slow speakers draw out long vowels and final sonorants far more than the rest.
    yields = np.where(is_short | (np.cumsum(in_vowel) == 0), 0.6, 1.0)
    wobble = np.interp(np.linspace(0, 3, len(labels)), np.arange(4), rng.normal(0, 0.12, 4))
    return tempo**yields * np.exp(wobble)


def _can_shorten(syllable: Syllable, kind: str) -> bool:
    is_long_diphthong = len(quality_of(syllable.vowel)) > 1 and length_of(syllable.vowel) == "long"
    return is_long_diphthong and not syllable.coda and kind != "inner"


def shortened(
    cut: Cut, labels: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, Syllable] | None:
    """Short diphthongs are too rare to learn from recordings, so some long ones are hurried into them.

    The stretch, the labels and the syllable, if this one is.
    """
    if not (cut.syllable and _can_shorten(cut.syllable, cut.kind) and rng.random() < _SHORTENED_SHARE):
        return None
    in_vowel = labels < VOWEL_STATES
    stretch = np.where(in_vowel, rng.uniform(17, 31) / in_vowel.sum(), 0.7)
    return (
        stretch,
        merge_lengths(labels),
        replace(cut.syllable, vowel=quality_of(cut.syllable.vowel), tone=None),
    )


def cut_example(augmenter: Augmenter, cut: Cut) -> TrainingExample:
    rng, item, syllable = augmenter.rng, cut.speech, cut.syllable
    if rng.random() < IMPOSTOR_SHARE:
        return augmenter.impostor(item.samples[cut.first * HOP : cut.last * HOP], item.language)
    first = int(rng.integers(cut.earliest, cut.first + 1))
    labels, stretch = item.labels[first : rng.integers(cut.last, cut.latest + 1)], None
    if augmenter.config.resynthesis and rng.random() < (0.65 if cut.kind in ("alone", "run") else 0.9):
        stretch = cut_stretch(cut.kind, labels, rng)
        if short := shortened(cut, labels, rng):
            stretch, labels, syllable = short
    frames, labels, octave = augmenter.take(item, first, labels, cut.speaker_octave, stretch)
    return TrainingExample(frames, labels, cut.kind, item.speaker, syllable, item.language, octave)
