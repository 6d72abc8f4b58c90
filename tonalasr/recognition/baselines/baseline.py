"""What `dtw` and `vq` share: everything but how a sequence is scored against the labels."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Protocol, Self

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.errors import ModelError
from tonalasr.hmm.network import log_softmax
from tonalasr.language import LANGUAGES
from tonalasr.progress import Progress
from tonalasr.recognition.baselines.sounds import CONTOUR_WIDTH, contour, read_lessons
from tonalasr.recognition.conditioning import excerpt
from tonalasr.recognition.hearing import hearing
from tonalasr.recognition.material import Material
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.recogniser import Arrays, Job, prefixed, within
from tonalasr.recognition.result import NO_SPEECH, SEVERAL, Alternative, Result, ranked
from tonalasr.recognition.vowel_hmms import Examples
from tonalasr.recognition.whole_labels import by_vowel, check_job

OFFSET_SHARES = (0.0, 0.25, 0.5, 0.75)
"""How much of a voice's offset adaptation tries."""
_ENOUGH_EXAMPLES = 30  # a label. Up to here, a model deserves more confidence the more it was shown


class Matcher(Protocol):
    """Scores a (frames, features) sequence against each of its labels."""

    @property
    def labels(self) -> tuple[str, ...]: ...

    @classmethod
    def trained(cls, examples: Examples, recipe: Recipe, stage: str, progress: Progress) -> Self: ...

    @classmethod
    def from_arrays(cls, labels: tuple[str, ...], arrays: Arrays, recipe: Recipe) -> Self:
        """The inverse of `arrays`. Raises ValueError or KeyError for damaged ones."""

    def arrays(self) -> Arrays:
        """Among them "scale", the (features,) factors that a sequence is first multiplied by."""

    def scores(self, sequence: np.ndarray) -> np.ndarray:
        """(labels,) log scores, which do not grow with the sequence's length."""

    def adaptations(self, examples: Examples, recipe: Recipe) -> list[Self]:
        """Ways to fit one voice's examples of some of its labels."""


@dataclass(frozen=True, eq=False)
class _Judge:
    """A matcher, and the factor that makes its scores log probabilities."""

    matcher: Matcher
    sharpness: float

    def ranking(self, sequence: np.ndarray) -> tuple[Alternative, ...]:
        logs = log_softmax(self.sharpness * self.matcher.scores(sequence))
        return ranked(self.matcher.labels, np.exp(logs).tolist())

    def fit(self, examples: Examples) -> float:
        """The log probability of the right labels."""
        return sum(
            float(
                log_softmax(self.sharpness * self.matcher.scores(sequence))[self.matcher.labels.index(label)]
            )
            for label, sequences in examples.items()
            for sequence in sequences
        )


@dataclass(frozen=True, eq=False)
class Baseline:
    """One matcher for the vowel classes or the user's labels, and one for the tones."""

    matcher: ClassVar[type[Matcher]]
    vowel_sharpness: ClassVar[float]
    tone_sharpness: ClassVar[float]
    """With one example a label. They were fitted on speakers left out of training."""

    recipe: Recipe
    vowels: _Judge
    tones: _Judge | None

    @classmethod
    def _warp(cls, recipe: Recipe) -> float:
        return 0.0

    @classmethod
    def trained(cls, job: Job) -> Self:
        recipe, progress = job.recipe, job.progress
        check_job(job)
        lessons = read_lessons(job.material, recipe, progress, warp=cls._warp(recipe))

        def judge(name: str, examples: Examples, clips: int, sharpness: float) -> _Judge:
            matcher = cls.matcher.trained(examples, recipe, f"Training {name} models", progress)
            return _Judge(matcher, sharpness * min(clips / len(examples), _ENOUGH_EXAMPLES) ** 0.25)

        vowels = judge("vowel", lessons.vowels, len(job.material.used), cls.vowel_sharpness)
        toned = sum(map(len, lessons.tones.values()))
        return cls(recipe, vowels, judge("tone", lessons.tones, toned, cls.tone_sharpness) if toned else None)

    @classmethod
    def restored(cls, recipe: Recipe, settings: Mapping[str, Any], arrays: Arrays) -> Self:
        def judge(name: str, width: int) -> _Judge:
            labels, sharpness, own = (
                settings[name]["labels"],
                settings[name]["sharpness"],
                within(name, arrays),
            )
            if not (isinstance(labels, list) and labels and all(isinstance(each, str) for each in labels)):
                raise ValueError("its labels are not a list of names")
            if not 0 < sharpness < 1000:
                raise ValueError("its scale of confidence is impossible")
            if own["scale"].shape != (width,):
                raise ValueError("its arrays do not match its features")
            return _Judge(cls.matcher.from_arrays(tuple(labels), own, recipe), sharpness)

        tones = judge("tones", CONTOUR_WIDTH) if "tones" in settings else None
        return cls(recipe, judge("vowels", len(recipe.features.names)), tones)

    def stored(self) -> tuple[dict[str, Any], Arrays]:
        settings, arrays = {}, {}
        for name, judge in (("vowels", self.vowels), ("tones", self.tones)):
            if judge:
                settings[name] = {"labels": list(judge.matcher.labels), "sharpness": judge.sharpness}
                arrays.update(prefixed(name, judge.matcher.arrays()))
        return settings, arrays

    def hear(self, audio: Audio, language: str) -> Result:
        config = self.recipe.features
        heard = hearing(audio, config.rate)
        found = heard.screened if heard else NO_SPEECH
        if heard is None or isinstance(found, str):
            return Result(language, rejected=str(found))
        # A label of the user's may be a word of several syllables, which is matched whole.
        is_word = language not in LANGUAGES and found.span_s != heard.span_s
        span_s = heard.span_s if is_word else found.span_s
        sound = excerpt(audio, config.rate) if is_word or self.tones else None
        has_rivals = sound.rivals > 0 if sound and is_word else found.has_rivals

        classes = self.vowels.ranking(heard.extractor.syllable(config, self.recipe.filters, span_s))
        vowels, coda = by_vowel(classes, language)
        tones = self.tones.ranking(contour(sound, span_s)) if self.tones and sound else ()
        times = {"start": found.vowel_start_s, "end": found.vowel_end_s}
        return Result.of(language, vowels, tones, coda=coda, warning=SEVERAL if has_rivals else None, **times)

    def adapted(self, material: Material, language: str, progress: Progress) -> Self:
        said, matcher = read_lessons(material, self.recipe, progress).vowels, self.vowels.matcher
        if not (known := {label: said[label] for label in matcher.labels if label in said}):
            raise ModelError("none of the clips has a label that the model knows")
        judges = (replace(self.vowels, matcher=each) for each in matcher.adaptations(known, self.recipe))
        return replace(self, vowels=max(judges, key=lambda judge: judge.fit(known)))
