"""Whether a recording is shown as one syllable or as a phrase, and where a phrase's syllables lie."""

from itertools import pairwise

from tonalasr.recognition.phrase import Phrase
from tonalasr.recognition.result import SEVERAL, Result

_LONGEST_ONSET_S, _LONGEST_CODA_S = 0.2, 0.25
_CLEAR_LEAD_S = 0.1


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
