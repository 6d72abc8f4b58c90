"""For listeners that are not told whether a recording holds one syllable or a phrase."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from tonalasr.audio.signal import Audio
from tonalasr.errors import ModelError
from tonalasr.recognition.connected.ear import Ear
from tonalasr.recognition.connected.pieces import pieces
from tonalasr.recognition.connected.word_list import WordList
from tonalasr.recognition.model import Model
from tonalasr.recognition.phrase import Phrase, Word
from tonalasr.recognition.result import NO_SPEECH, SEVERAL, Result

_LONGEST_ONSET_S, _LONGEST_CODA_S = 0.2, 0.25
_CLEAR_LEAD_S = 0.1

_Timed = TypeVar("_Timed", Result, Word)


def hears_phrases(model: Model) -> bool:
    try:
        Ear.of(model.name, model.recogniser, model.language)
    except ModelError:
        return False
    return True


def is_phrase(single: Result, phrase: Phrase) -> bool:
    """Whether `phrase` is the better account of a recording than `single`, the answer for one syllable.

    The loop now and then hears a drawn-out syllable as two, so two outvote `single` only if it is
    unsure, or the first is over well before its vowel.
    """
    if phrase.words is not None:
        return bool(phrase.words)
    is_unsure = single.warning == SEVERAL or single.vowel is None
    is_late = any((s.end or 0) + _CLEAR_LEAD_S < (single.start or 0) for s in phrase.syllables[:1])
    return len(phrase.syllables) >= (2 if is_unsure or is_late else 3)


def phrase_so_far(
    model: Model, audio: Audio, words: WordList | None = None
) -> Iterator[tuple[Phrase, float]]:
    """`recognize_connected` in steps of a few seconds: all that has been heard, and up to which time."""
    whole = Phrase(model.language, words=() if words else None, rejected=NO_SPEECH)
    for piece in pieces(audio):
        part = model.recognize_connected(piece.audio, words=words)
        syllables = whole.syllables + _later(part.syllables, piece.offset_s)
        listed = None if whole.words is None else whole.words + _later(part.words or (), piece.offset_s)
        reason = part.rejected if whole.rejected == NO_SPEECH else whole.rejected
        whole = Phrase(model.language, syllables, listed, rejected=None if syllables else reason)
        yield whole, piece.offset_s + piece.audio.duration_s


def syllable_stretches(phrase: Phrase, duration_s: float) -> list[tuple[float, float]]:
    """About where each syllable lies with its consonants, since a `Result` only bounds its vowel."""
    vowels = [(s.start or 0.0, s.end or 0.0) for s in phrase.syllables]
    meetings = [
        end + max(0.0, start - end) * (0.5 if before.coda else 0.15)
        for before, ((_, end), (start, _)) in zip(phrase.syllables, pairwise(vowels), strict=False)
    ]
    return [
        (max(first, start - _LONGEST_ONSET_S), min(last, end + _LONGEST_CODA_S))
        for (start, end), (first, last) in zip(vowels, pairwise([0.0, *meetings, duration_s]), strict=False)
    ]


def _later(items: tuple[_Timed, ...], by_s: float) -> tuple[_Timed, ...]:
    return tuple(replace(item, start=(item.start or 0) + by_s, end=(item.end or 0) + by_s) for item in items)
