"""What a `syllable` model has learnt from running speech."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tonalasr.hmm.network import Ensemble
from tonalasr.language import TONES
from tonalasr.recognition.connected.bigram import Bigram
from tonalasr.recognition.connected.states import COLUMNS
from tonalasr.recognition.connected.tones import RUNNING_TONE_INPUTS
from tonalasr.recognition.neural.inputs import INPUTS
from tonalasr.recognition.recogniser import Arrays, prefixed, within
from tonalasr.recognition.syllable.emissions import Emissions


@dataclass(frozen=True, eq=False)
class RunningParts:
    """Any may be missing: the networks for single syllables then stand in, and a flat bigram."""

    emissions: Emissions | None = None
    """Its outputs are the columns of `states`."""
    tones: dict[str, Ensemble] = field(default_factory=dict)
    bigrams: dict[str, Bigram] = field(default_factory=dict)

    def stored(self) -> tuple[dict[str, Any], Arrays]:
        arrays, syllables = {}, {}
        if self.emissions:
            arrays["log_priors"] = self.emissions.log_priors
            arrays |= prefixed("emissions", self.emissions.networks.arrays())
        for language, networks in self.tones.items():
            arrays |= prefixed(f"tones-{language}", networks.arrays())
        for language, bigram in self.bigrams.items():
            syllables[language], counts = bigram.stored()
            arrays |= prefixed(f"bigram-{language}", counts)
        return {"tones": list(self.tones), "syllables": syllables}, arrays

    @classmethod
    def restored(cls, settings: Mapping[str, Any] | None, arrays: Arrays) -> "RunningParts":
        """The inverse of `stored`. Raises ValueError, KeyError or TypeError for damaged parts."""
        if settings is None:
            return cls()
        emissions = None
        if "log_priors" in arrays:
            if arrays["log_priors"].shape != (COLUMNS,):
                raise ValueError("its priors do not match its sounds in context")
            networks = Ensemble.from_arrays(within("emissions", arrays), INPUTS, COLUMNS)
            emissions = Emissions(networks, arrays["log_priors"].astype(float))
        tones = {
            code: Ensemble.from_arrays(within(f"tones-{code}", arrays), RUNNING_TONE_INPUTS, len(TONES[code]))
            for code in settings["tones"]
        }
        bigrams = {
            code: Bigram.restored(code, names, within(f"bigram-{code}", arrays))
            for code, names in settings["syllables"].items()
        }
        return cls(emissions, tones, bigrams)
