"""What every kind of recogniser offers, and the list of kinds."""

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any, Protocol, Self, runtime_checkable

from tonalasr.audio.signal import Audio
from tonalasr.recognition.model_file import Arrays
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.result import Result

if TYPE_CHECKING:
    from tonalasr.recognition.decoding.decoder import Decoder

_KINDS = {
    "vowel-hmms": ("vowel_hmms", "VowelHmms"),
    "syllable": ("syllable", "SyllableRecogniser"),
    "encoder": ("syllable", "SyllableRecogniser"),
    "hybrid": ("hybrid", "Hybrid"),
    "dtw": ("dtw", "Dtw"),
    "vq": ("vq", "Vq"),
}
"""Each kind's module and class."""


class Recogniser(Protocol):
    @classmethod
    def restored(cls, recipe: Recipe, settings: Mapping[str, Any], arrays: Arrays) -> Self:
        """The inverse of `stored`. Raises ValueError, KeyError or TypeError for damaged parts."""

    def stored(self) -> tuple[dict[str, Any], Arrays]:
        """Plain values that JSON can hold, and arrays by name."""

    def recognize(self, audio: Audio, language: str) -> Result: ...


@runtime_checkable
class ConnectedRecogniser(Protocol):
    """A recogniser that also hears and aligns connected speech."""

    def decoder(self, language: str) -> "Decoder": ...

    def with_range(self, middle_octave: float) -> Recogniser:
        """A copy that knows the middle of the speaker's range."""


def recogniser_class(recipe: Recipe) -> type[Recogniser]:
    """Imported late, so that using one kind never loads another's libraries."""
    module, name = _KINDS[recipe.recogniser]
    return getattr(import_module(f"{__package__}.{module}"), name)
