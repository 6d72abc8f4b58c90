"""Making training examples: real speech in new voices, tempos, rooms and noises."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np
from joblib import Parallel, delayed

from tonalasr.audio.distortion import Distorter
from tonalasr.audio.impostors import impostor
from tonalasr.audio.resynthesis import pitch_marks, rescale, resynthesise
from tonalasr.audio.signal import Audio
from tonalasr.features.filterbank import BANDS, HOP, RATE, Analysis, analyse, level_db_of, warp_matrix
from tonalasr.language import Syllable
from tonalasr.recognition.config import AugmentationConfig
from tonalasr.recognition.frontend.segment import PAUSE_FRAMES
from tonalasr.recognition.training.training_set import TrainingJob

IMPOSTOR_SHARE = 0.06
_JOB_EXAMPLES = 2000
_LEAST_EXAMPLES = 1500
_BABBLES, _BABBLE_S = 10, 6

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Speech:
    """Samples at 16 kHz, with their analysis and pitch marks."""

    samples: np.ndarray
    analysis: Analysis
    marks: np.ndarray

    @staticmethod
    def of(audio: Audio) -> "Speech":
        audio = audio.resampled(RATE)
        analysis = analyse(audio)
        return Speech(audio.samples, analysis, pitch_marks(audio.samples, RATE, analysis.f0_hz, HOP))


@dataclass(frozen=True, eq=False)
class TrainingExample:
    """(frames, 40) network frames and the state of each. `syllable` is given if it is a single one."""

    frames: np.ndarray
    labels: np.ndarray
    kind: str
    """How it was said: "alone", or some way of being cut from connected speech; or "impostor"."""
    speaker: str = ""
    syllable: Syllable | None = None
    language: str = ""
    speaker_octave: float = 0.0
    """The middle of this voice's range, on the scale of `Analysis.octaves`."""


class Take(NamedTuple):
    """Speech said anew: the old frame behind each of its frames, and the middle of the new voice."""

    samples: np.ndarray
    sources: np.ndarray
    octave: float


class Augmenter:
    """Re-records speech at random. Pauses get the state `silence`, and impostors the state after it."""

    def __init__(
        self,
        config: AugmentationConfig,
        backgrounds: Sequence[np.ndarray],
        silence: int,
        seed: int,
        other_voices: float = 0.6,
    ) -> None:
        """`other_voices` is the share of resynthesised speech that may move to any pitch."""
        self.config, self.rng, self._silence = config, np.random.default_rng(seed), silence
        self.distorter, self._other_voices = Distorter(RATE, backgrounds, self.rng), other_voices

    def revoiced(
        self,
        speech: Speech,
        first: int,
        labels: np.ndarray,
        octave: float,
        stretch: np.ndarray | None,
        melody: np.ndarray | None = None,
    ) -> Take:
        """The frames from `first` on that have `labels`, by a speaker whose middle is `octave`.

        `stretch` says how many new frames each old one becomes, and `melody` its new octaves from the middle.
        With no `stretch` the speech is not resynthesised, only played a little faster or slower.
        """
        rng = self.rng
        if stretch is not None:
            samples, sources, octave = self._resynthesised(speech, first, stretch, octave, melody)
        else:
            factor = np.exp(rng.normal(0, 0.06 * self.config.warp))
            samples = rescale(speech.samples[first * HOP : (first + len(labels)) * HOP], factor)
            sources, octave = np.arange(len(samples) // HOP + 1) * factor, octave + np.log2(factor)
        # A cut through connected speech needs a softer end than one through a pause.
        release = min(len(samples) // 3, int(rng.integers(80, 160 if labels[-1] == self._silence else 700)))
        samples[len(samples) - release :] *= np.linspace(1, 0, release)
        samples[:80] *= np.linspace(0, 1, 80)[: len(samples)]
        return Take(samples, np.minimum(np.round(sources).astype(int), len(labels) - 1), octave)

    def _resynthesised(
        self, speech: Speech, first: int, stretch: np.ndarray, old: float, melody: np.ndarray | None
    ) -> Take:
        rng = self.rng
        new_times = np.append(0, np.cumsum(stretch))
        sources = np.interp(np.arange(max(int(new_times[-1]), 4) + 1), new_times, np.arange(len(new_times)))
        own = np.minimum(np.round(sources).astype(int), len(stretch) - 1)
        frames = np.minimum(first + own, len(speech.analysis) - 1)
        new = rng.uniform(-0.9, 0.85) if rng.random() < self._other_voices else old + rng.normal(0, 0.12)
        # Higher voices come from shorter throats; keeping that true lets the network use pitch as a cue.
        formants = 2 ** (self.config.warp * (0.22 * (new - old) + rng.normal(0, 0.07)))
        excursion, widening = speech.analysis.octaves()[frames] - old, np.exp(rng.normal(0, 0.25))
        if melody is None:
            shift = (widening - 1) * np.clip(excursion, -0.8, 0.8)
        else:
            shift = np.clip(widening * melody[own] - excursion, -0.9, 0.9)
        factors = np.where(speech.analysis.f0_hz[frames] > 0, 2 ** (new - old + shift), 0.0)
        places = (first + sources) * HOP
        samples = resynthesise(
            speech.samples, speech.marks, places, factors, formant_factor=formants, hop=HOP, rng=rng
        )
        return Take(samples, sources, new)

    def take(
        self, speech: Speech, first: int, labels: np.ndarray, octave: float, stretch: np.ndarray | None
    ) -> tuple[np.ndarray, np.ndarray, float]:
        """`revoiced` and recorded anew, for the small networks: network frames, labels and the mid octave."""
        take = self.revoiced(speech, first, labels, octave, stretch)
        return *self._recorded(take.samples, labels[take.sources]), take.octave

    def impostor(self, speech: np.ndarray, language: str) -> TrainingExample:
        sound = impostor(speech, self.distorter, self.rng)
        frames, labels = self._recorded(sound, np.full(len(sound) // HOP + 1, self._silence + 1))
        labels[level_db_of(frames) < -20] = self._silence
        return TrainingExample(frames, labels, "impostor", language=language)

    def _recorded(self, samples: np.ndarray, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rng = self.rng
        before, after = rng.integers(0, 25, 2) * (rng.random(2) < 0.8)
        heard = self.distorter(
            np.pad(samples, (before * HOP, after * HOP)), self.config.channel, self.config.noisy_share
        )
        analysis = analyse(Audio(np.pad(heard, PAUSE_FRAMES * HOP), RATE))
        padded = np.full(len(analysis) + len(labels), self._silence, np.int16)
        padded[before + PAUSE_FRAMES :][: len(labels)] = labels
        # An uneven warp, as between two people's vowels.
        knots = rng.normal(0, 0.3 * self.config.warp, 6) * [0, 1, 1, 1, 1.5, 1.5]
        shifts = np.interp(np.arange(BANDS), np.linspace(0, BANDS - 1, 6), knots)
        power = self.processed(np.exp(np.log(analysis.power + 1e-12) @ warp_matrix(shifts)))
        return replace(analysis, power=power).network_frames().astype(np.float16), padded[
            : len(analysis)
        ].copy()

    def processed(self, power: np.ndarray) -> np.ndarray:
        """(frames, bands) power after what recorders' software does to sound."""
        rng, strength = self.rng, self.config.channel
        level = power.mean(axis=1, keepdims=True) / max(power.mean(axis=1).max(), 1e-20)
        if rng.random() < 0.15 * strength:  # a compressor
            power = power * (level + 10 ** rng.uniform(-3.5, -1.5)) ** -rng.uniform(0.2, 0.6)
        if rng.random() < 0.2 * strength:  # noise suppression
            power = power * (power / (power + power.max() * 10 ** rng.uniform(-6, -3.5) + 1e-30)) ** 2
        return power


def balancing(keys: Sequence[object], power: float) -> np.ndarray:
    """A weight for each item: one over the number of items with its key, raised to `power`."""
    counts = Counter(keys)
    return np.array([counts[key] ** -power for key in keys], float)


def _babble(speeches: Sequence[Speech], rng: np.random.Generator) -> np.ndarray:
    """Many of the training voices at once."""
    total = np.zeros(_BABBLE_S * RATE, np.float32)
    for _ in range(rng.integers(12, 40)):
        parts = [speeches[k].samples[: len(total)] for k in rng.integers(len(speeches), size=8)]
        voice = np.concatenate([part / (part.std() + 1e-9) for part in parts])
        total += np.roll(np.resize(voice, len(total)), rng.integers(len(total)))
    return total


def training_noises(
    job: TrainingJob, recordings: Sequence[Speech], rng: np.random.Generator
) -> list[np.ndarray]:
    noises = [audio.cut(0, 30).resampled(RATE).samples for audio in job.backgrounds if len(audio.samples)]
    return noises + [_babble(recordings, rng) for _ in range(_BABBLES)]


Maker = Callable[[Augmenter, T], TrainingExample]


def _batch(
    make: Maker[T],
    items: Sequence[T],
    config: AugmentationConfig,
    noises: Sequence[np.ndarray],
    silence: int,
    seed: int,
) -> list[TrainingExample]:
    augmenter = Augmenter(config, noises, silence, seed)
    return [make(augmenter, item) for item in items]


def make_examples(
    make: Maker[T],
    items: Sequence[T],
    weights: np.ndarray,
    recordings: Sequence[Speech],
    silence: int,
    job: TrainingJob,
    rng: np.random.Generator,
) -> list[TrainingExample]:
    """Draw items by their `weights` and `make` an example of each. The number of cores changes nothing."""
    config, progress = job.recipe.augmentation, job.progress
    count = min(max(round(config.copies * len(recordings)), _LEAST_EXAMPLES), config.most_examples)
    drawn = np.sort(rng.choice(len(items), count, p=weights / weights.sum()))  # so a job needs few recordings
    noises = training_noises(job, recordings, rng)
    jobs = [
        delayed(_batch)(make, [items[k] for k in part], config, noises, silence, int(rng.integers(2**62)))
        for part in np.array_split(drawn, count // _JOB_EXAMPLES + 1)
    ]
    examples: list[TrainingExample] = []
    progress("Distorting speech", 0, count)
    # Idle workers leave soon, and give their memory to the training that follows.
    options = {"return_as": "generator", "max_nbytes": None, "batch_size": 1, "idle_worker_timeout": 60}
    for made in Parallel(1 if len(jobs) < 4 else -1, **options)(jobs):
        examples += made
        progress("Distorting speech", len(examples), count)
    return examples
