"""What every kind of recogniser offers, and the list of kinds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Protocol, Self

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.progress import Progress
from tonalasr.recognition.material import Material
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.result import Result

Arrays = Mapping[str, np.ndarray]

_KINDS = {
    "vowel-hmms": ("tonalasr.recognition.vowel_hmms", "VowelHmms"),
    "syllable": ("tonalasr.recognition.syllable.recogniser", "SyllableRecogniser"),
    "hybrid": ("tonalasr.recognition.neural.hybrid", "Hybrid"),
    "dtw": ("tonalasr.recognition.baselines.templates", "Dtw"),
    "vq": ("tonalasr.recognition.baselines.codebook", "Vq"),
}


@dataclass(frozen=True, eq=False)
class Job:
    """Everything that training is given."""

    material: Material
    recipe: Recipe
    backgrounds: Sequence[Audio]
    start_from: "Recogniser | None"
    progress: Progress


class Recogniser(Protocol):
    @classmethod
    def trained(cls, job: Job) -> Self: ...

    @classmethod
    def restored(cls, recipe: Recipe, settings: Mapping[str, Any], arrays: Arrays) -> Self:
        """The inverse of `stored`. Raises ValueError, KeyError or TypeError for damaged parts."""

    def stored(self) -> tuple[dict[str, Any], Arrays]:
        """Plain values that JSON can hold, and arrays by name."""

    def hear(self, audio: Audio, language: str) -> Result: ...

    def adapted(self, material: Material, language: str, progress: Progress) -> Self:
        """A copy fitted to the one voice in `material`."""


def recogniser_class(recipe: Recipe) -> type[Recogniser]:
    """Imported late, so that using one kind never loads another's libraries."""
    module, name = _KINDS[recipe.recogniser]
    return getattr(import_module(module), name)


def prefixed(prefix: str, arrays: Arrays) -> dict[str, np.ndarray]:
    return {f"{prefix}/{name}": array for name, array in arrays.items()}


def within(prefix: str, arrays: Arrays) -> dict[str, np.ndarray]:
    """The inverse of `prefixed`."""
    return {name.removeprefix(prefix + "/"): a for name, a in arrays.items() if name.startswith(prefix + "/")}
