"""The thesis's recogniser: one Gaussian HMM a vowel, and one a tone on the quantised pitch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.extraction import FeatureConfig
from tonalasr.features.noise_filters import FilterConfig
from tonalasr.hmm.logs import log_softmax
from tonalasr.hmm.model import Bank
from tonalasr.recognition.frontend.measurements import measured
from tonalasr.recognition.model_file import Arrays, prefixed, within
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.recognisers.whole_labels import by_vowel
from tonalasr.recognition.result import NO_SPEECH, SEVERAL, Alternative, Result, ranked

# Frames are far from independent, so a clip's mean log likelihood counts as this many observations.
_VOWEL_EVIDENCE, _TONE_EVIDENCE = 1.0, 8.0


def _ranking(bank: Bank, features: np.ndarray, evidence: float) -> tuple[Alternative, ...]:
    logits = evidence * bank.log_likelihoods(features) / max(len(features), bank.states)
    return ranked(bank.labels, np.exp(log_softmax(logits)).tolist())


@dataclass(frozen=True, eq=False)
class VowelHmms:
    features: FeatureConfig
    filters: FilterConfig
    vowels: Bank
    tones: Bank | None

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

    def recognize(self, audio: Audio, language: str) -> Result:
        if (heard := measured(audio, self.features.rate)) is None:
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
