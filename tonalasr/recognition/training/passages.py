"""What the networks for connected speech learn from: sentences, and single syllables joined into lists."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.filterbank import HOP, RATE
from tonalasr.language import Syllable
from tonalasr.recognition.acoustic.units import SILENCE
from tonalasr.recognition.training.augmentation import Augmenter, Speech, TrainingExample
from tonalasr.recognition.training.cuts import speaker_octaves
from tonalasr.recognition.training.transcribed import TranscribedSpeech

_LONGEST_LIST = 5
_MARGIN_FRAMES = 20
_IMPOSTOR_SHARE, _IMPOSTOR_FRAMES = 0.1, 100
_RESPOKEN_SHARE = 0.6
_TEMPOS = (0.8, 1.55)


@dataclass(frozen=True, eq=False)
class Passage:
    """Several syllables, with the state of each frame."""

    speech: Speech
    labels: np.ndarray
    syllables: tuple[Syllable, ...]
    speaker: str
    language: str
    speaker_octave: float


def joined_syllables(items: Sequence[TranscribedSpeech], octave: float, rng: np.random.Generator) -> Passage:
    """Said one after another, from no pause at all to a clear one."""
    margin = int(rng.integers(_MARGIN_FRAMES) * (rng.random() < 0.7))
    samples, labels = [], []
    for item in items:
        sounding = np.flatnonzero(item.labels < SILENCE)
        first, last = max(sounding[0] - margin, 0), min(sounding[-1] + 1 + margin, len(item.samples) // HOP)
        part = item.samples[first * HOP : last * HOP]
        samples.append(part * np.float32(10 ** rng.normal(0, 0.12) / (np.abs(part).max() + 1e-9)))
        labels.append(item.labels[first:last])
    speech, syllables = Speech.of(Audio(np.concatenate(samples), RATE)), tuple(i.syllables[0] for i in items)
    return Passage(speech, np.concatenate(labels), syllables, items[0].speaker, items[0].language, octave)


def passages(items: Sequence[TranscribedSpeech], rng: np.random.Generator) -> list[Passage]:
    octaves, found = speaker_octaves(items), []
    alone: dict[tuple[str, str], list[TranscribedSpeech]] = {}
    for item in items:
        if len(item.syllables) == 1:
            alone.setdefault((item.speaker, item.language), []).append(item)
        else:
            about = item.syllables, item.speaker, item.language, octaves[item.speaker]
            found.append(Passage(item, item.labels, *about))
    for (speaker, _), own in alone.items():
        for _ in range(len(own) // 2 + 1):
            drawn = rng.integers(len(own), size=rng.integers(1, _LONGEST_LIST + 1))
            found.append(joined_syllables([own[k] for k in drawn], octaves[speaker], rng))
    return found


@dataclass(frozen=True, eq=False)
class PassageExample(TrainingExample):
    syllables: tuple[Syllable, ...] = ()


def wandering_stretch(frames: int, tempos: tuple[float, float], rng: np.random.Generator) -> np.ndarray:
    """How many new frames each old one becomes: a tempo between the two, which drifts."""
    knots = rng.normal(rng.uniform(*np.log(tempos)), 0.1, frames // 15 + 2)
    return np.exp(np.interp(np.arange(frames) / 15, np.arange(len(knots)), knots))


def passage_example(augmenter: Augmenter, passage: Passage) -> TrainingExample:
    rng, sounding = augmenter.rng, np.flatnonzero(passage.labels < SILENCE)
    if rng.random() < _IMPOSTOR_SHARE:
        return augmenter.impostor(passage.speech.samples[sounding[0] * HOP :][: _IMPOSTOR_FRAMES * HOP], "")
    first = max(sounding[0] - int(rng.integers(2 * _MARGIN_FRAMES)), 0)
    labels, stretch = passage.labels[first : sounding[-1] + 1 + rng.integers(2 * _MARGIN_FRAMES)], None
    if augmenter.config.resynthesis and rng.random() < _RESPOKEN_SHARE:
        stretch = wandering_stretch(len(labels), _TEMPOS, rng)
    frames, labels, octave = augmenter.take(passage.speech, first, labels, passage.speaker_octave, stretch)
    about = passage.speaker, None, passage.language, octave
    return PassageExample(frames, labels, "run", *about, passage.syllables)
