"""What `transcribe` gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tonalasr.recognition.result import Result

UNKNOWN_MARKS = "‹", "›"
_SPACE_AFTER_S = 0.25


@dataclass(frozen=True)
class TranscribedWord:
    text: str
    start: float
    end: float
    confidence: float
    """The probability that these letters were said here."""
    syllables: tuple[Result, ...]
    known: bool = True
    """False for speech outside the vocabulary, which is spelt by sound."""

    def as_dict(self) -> dict[str, Any]:
        figures = {name: round(getattr(self, name), 4) for name in ("start", "end", "confidence")}
        names = ("onset", "vowel", "coda", "tone", "start", "end")
        syllables = [{name: own[name] for name in names} for own in (s.as_dict() for s in self.syllables)]
        return {"text": self.text, **figures, "known": self.known, "syllables": syllables}


def joined(words: Sequence[TranscribedWord], marks: tuple[str, str] = ("", "")) -> str:
    """As Thai and Lao are written: with a space only at a pause, and around other scripts and numbers.

    Unknown words stand between the two `marks`.
    """
    text = ""
    for before, word in zip([None, *words], words, strict=False):
        is_foreign = text[-1:].isascii() or word.text[:1].isascii()
        if before and (is_foreign or word.start - before.end >= _SPACE_AFTER_S):
            text += " "
        text += word.text if word.known else word.text.join(marks)
    return text


@dataclass(frozen=True)
class Transcript:
    """The words in time order. If there are none, `rejected` says why."""

    language: str
    words: tuple[TranscribedWord, ...]
    duration_s: float
    rejected: str | None = None

    @property
    def text(self) -> str:
        return joined(self.words)

    @property
    def marked_text(self) -> str:
        """With what is spelt by sound between ‹ and ›."""
        return joined(self.words, UNKNOWN_MARKS)

    def as_dict(self) -> dict[str, Any]:
        """What `transcribe --json` prints."""
        return {
            "text": self.text,
            "words": [word.as_dict() for word in self.words],
            "rejected": self.rejected,
        }

    def __str__(self) -> str:
        return f"rejected: {self.rejected}" if self.rejected else self.marked_text
