"""How what a learner said differs from what was asked."""

from typing import Literal, NamedTuple

from tonalasr.language import Syllable, length_of, quality_of
from tonalasr.recognition.result import Result


class Difference(NamedTuple):
    part: Literal["vowel", "length", "tone"]
    wanted: str
    heard: str


def differences(target: Syllable, result: Result) -> tuple[Difference, ...] | None:
    """Empty if the syllable was right, and None if it was rejected. A tone that either lacks is not judged.

    A vowel that is wrong only in its length counts under "length" alone.
    """
    if result.vowel is None:
        return None
    found = []
    if quality_of(target.vowel) != quality_of(result.vowel):
        found.append(Difference("vowel", target.vowel, result.vowel))
    if length_of(target.vowel) != length_of(result.vowel):
        found.append(Difference("length", length_of(target.vowel), length_of(result.vowel)))
    if target.tone and result.tone and target.tone != result.tone:
        found.append(Difference("tone", target.tone, result.tone))
    return tuple(found)
