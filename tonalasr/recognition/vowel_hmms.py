"""The thesis's recogniser: one Gaussian HMM a vowel, and one a tone on the quantised pitch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.corpus import Clip
from tonalasr.errors import ModelError
from tonalasr.features.extraction import FeatureConfig
from tonalasr.features.noise_filters import FilterConfig
from tonalasr.hmm.gaussian import variance_floor
from tonalasr.hmm.model import Bank, stretched
from tonalasr.hmm.network import log_softmax
from tonalasr.hmm.training import HmmConfig, baum_welch_step, train_hmm
from tonalasr.hmm.trellis import forward_backward
from tonalasr.language import vowel_class
from tonalasr.progress import Progress, tracked
from tonalasr.recognition.hearing import hearing
from tonalasr.recognition.material import Material
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.recogniser import Arrays, Job, prefixed, within
from tonalasr.recognition.result import NO_SPEECH, SEVERAL, Alternative, Result, ranked
from tonalasr.recognition.whole_labels import by_vowel, check_job

# Frames are far from independent, so a clip's mean log likelihood counts as this many observations.
_VOWEL_EVIDENCE, _TONE_EVIDENCE = 1.0, 8.0
_TONE_FLOOR = 0.3  # QP takes only three values, so its Gaussians need a high floor
_PRIOR_FRAMES = 50.0  # in adaptation, the weight of "this voice is like the others"

Examples = dict[str, list[np.ndarray]]


def _examples(
    material: Material, config: FeatureConfig, filters: FilterConfig, progress: Progress
) -> tuple[Examples, Examples]:
    """Sequences by vowel class, and by tone."""

    def analyse(clip: Clip, audio: Audio) -> tuple[np.ndarray, np.ndarray | None] | None:
        if (heard := hearing(audio, config.rate)) is None:
            return None
        features = heard.extractor.syllable(config, filters, heard.span_s)
        return features, heard.extractor.tone(config, heard.span_s) if clip.tone else None

    vowels: Examples = {}
    tones: Examples = {}
    for clip, found in material.analysed(lambda clip: bool(clip.vowel), "a vowel label", analyse, progress):
        if found is None:
            material.skip(clip, NO_SPEECH)
            continue
        features, pitch = found
        vowels.setdefault(vowel_class(clip.vowel or "", clip.coda or "", clip.language), []).append(features)
        if clip.tone and pitch is not None:
            tones.setdefault(clip.tone, []).append(pitch)
    return vowels, tones


def _bank(examples: Examples, config: HmmConfig, stage: str, progress: Progress) -> Bank:
    step = baum_welch_step
    if config.engine == "hmmlearn":
        from tonalasr.hmm.bridge import hmmlearn_step as step
    frames = np.concatenate([sequence for sequences in examples.values() for sequence in sequences])
    floor = variance_floor(frames, config.variance_floor)
    labels = tracked(sorted(examples), stage, progress)
    return Bank({label: train_hmm(examples[label], config, floor, step) for label in labels})


def _ranking(bank: Bank, features: np.ndarray, evidence: float) -> tuple[Alternative, ...]:
    logits = evidence * bank.log_likelihoods(features) / max(len(features), bank.states)
    return ranked(bank.labels, np.exp(log_softmax(logits)).tolist())


def _shifted(bank: Bank, examples: Examples) -> Bank:
    """Every mean moved by the one offset that best fits `examples`, which helps the other vowels too."""
    pull, weight = 0.0, 0.0
    for label in sorted(examples.keys() & bank.models.keys()):
        model = bank.models[label]
        shares, precision = model.mixtures.weights[:, :, None], 1 / model.mixtures.variances
        for sequence in examples[label]:
            frames = stretched(sequence, bank.states)
            occupancy = forward_backward(model.graph, model.mixtures.scores(frames)).occupancy
            precisions = occupancy @ (shares * precision).sum(axis=1)
            centres = occupancy @ (shares * precision * model.mixtures.means).sum(axis=1)
            pull += (precisions * frames - centres).sum(axis=0)
            weight += precisions.sum(axis=0) + _PRIOR_FRAMES / len(examples) * precisions.mean(axis=0)
    offset = pull / np.maximum(weight, 1e-30)
    models = bank.models.items()
    return Bank(
        {k: replace(m, mixtures=replace(m.mixtures, means=m.mixtures.means + offset)) for k, m in models}
    )


@dataclass(frozen=True, eq=False)
class VowelHmms:
    features: FeatureConfig
    filters: FilterConfig
    vowels: Bank
    tones: Bank | None

    @classmethod
    def trained(cls, job: Job) -> Self:
        check_job(job)
        config = job.recipe.hmm
        vowels, tones = _examples(job.material, job.recipe.features, job.recipe.filters, job.progress)
        tone_config = replace(config, mixtures=1, variance_floor=_TONE_FLOOR)
        return cls(
            job.recipe.features,
            job.recipe.filters,
            _bank(vowels, config, "Training vowel models", job.progress),
            _bank(tones, tone_config, "Training tone models", job.progress) if tones else None,
        )

    @classmethod
    def restored(cls, recipe: Recipe, settings: Mapping[str, Any], arrays: Arrays) -> Self:
        def bank(name: str, width: int) -> Bank:
            labels: Sequence[object] = settings[name]
            if arrays[f"{name}/means"].shape[3:] != (width,):
                raise ValueError("its HMMs do not match its features")
            return Bank.from_arrays([str(label) for label in labels], within(name, arrays))

        tones = bank("tones", 1) if settings["tones"] else None
        return cls(recipe.features, recipe.filters, bank("vowels", len(recipe.features.names)), tones)

    def stored(self) -> tuple[dict[str, Any], Arrays]:
        arrays = prefixed("vowels", self.vowels.arrays()) | prefixed(
            "tones", self.tones.arrays() if self.tones else {}
        )
        return {"vowels": self.vowels.labels, "tones": self.tones.labels if self.tones else ()}, arrays

    def hear(self, audio: Audio, language: str) -> Result:
        if (heard := hearing(audio, self.features.rate)) is None:
            return Result(language, rejected=NO_SPEECH)
        if isinstance(found := heard.screened, str):
            return Result(language, rejected=found)
        features = heard.extractor.syllable(self.features, self.filters, found.span_s)
        classes = _ranking(self.vowels, features, _VOWEL_EVIDENCE)
        tones: tuple[Alternative, ...] = ()
        if self.tones:
            tones = _ranking(self.tones, heard.extractor.tone(self.features, found.span_s), _TONE_EVIDENCE)

        vowels, coda = by_vowel(classes, language)
        return Result.of(
            language,
            vowels,
            tones,
            coda=coda,
            start=found.vowel_start_s,
            end=found.vowel_end_s,
            warning=SEVERAL if found.has_rivals else None,
        )

    def adapted(self, material: Material, language: str, progress: Progress) -> Self:
        vowels, _ = _examples(material, self.features, self.filters, progress)
        if not vowels.keys() & self.vowels.models.keys():
            raise ModelError("none of the clips has a vowel that the model knows")
        return replace(self, vowels=_shifted(self.vowels, vowels))
