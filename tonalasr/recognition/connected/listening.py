"""Recognising running speech of any length, piece by piece."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from tonalasr.audio.signal import Audio
from tonalasr.errors import ModelError
from tonalasr.limits import MAX_N_BEST
from tonalasr.recognition.connected.ear import Ear
from tonalasr.recognition.connected.free import FreeHearing
from tonalasr.recognition.connected.pieces import pieces
from tonalasr.recognition.phrase import NOT_LISTED, Hypothesis, Phrase, Word
from tonalasr.recognition.result import NO_SPEECH, Result

if TYPE_CHECKING:
    from tonalasr.recognition.connected.word_list import WordList
    from tonalasr.recognition.model import Model


def _continued(so_far: Sequence[Hypothesis], more: Sequence[Hypothesis], most: int) -> list[Hypothesis]:
    """The best ways to follow one with the other."""
    pairs = sorted(((a, b) for a in so_far for b in more), key=lambda pair: pair[0].cost + pair[1].cost)
    return [
        Hypothesis(f"{a.text} {b.text}".strip(), a.syllables + b.syllables, a.cost + b.cost)
        for a, b in pairs[:most]
    ]


def phrase_so_far(
    model: "Model",
    source: str | Audio,
    word_list: "WordList | None" = None,
    reject: bool = True,
    n_best: int = 1,
) -> Iterator[tuple[Phrase, float]]:
    """After each piece, all that has been heard and up to which time."""
    ear = Ear.of(model)
    if not 1 <= n_best <= MAX_N_BEST:
        raise ModelError(f"n_best must be from 1 to {MAX_N_BEST}, not {n_best}")
    if word_list is not None:
        from tonalasr.recognition.connected.word_list import check_word_list

        check_word_list(word_list, ear.language)
    width = 1 if n_best == 1 else n_best + 2  # some paths differ only in what is not shown
    syllables, words, hypotheses, reason = list[Result](), list[Word](), [Hypothesis("", (), 0.0)], NO_SPEECH
    for piece in pieces(source):
        free = FreeHearing(ear, piece, 1 if word_list else width)
        if not free.heard:
            reason = free.reason if reason == NO_SPEECH else reason
        elif word_list is None:
            syllables += [heard.result for heard in free.heard]
            hypotheses = _continued(hypotheses, free.hypotheses(), n_best)
        else:
            from tonalasr.recognition.connected.listed import ListedHearing

            listed, reason = ListedHearing(free, word_list, reject, width), NOT_LISTED
            own_syllables, own_words = listed.answer()
            syllables += own_syllables
            words += own_words
            hypotheses = _continued(hypotheses, listed.hypotheses(), n_best)
        phrase = Phrase(
            ear.language,
            tuple(syllables),
            tuple(words) if word_list else None,
            tuple(hypotheses) if n_best > 1 and (syllables or words) else (),
            None if syllables else reason,
        )
        yield phrase, piece.offset_s + piece.audio.duration_s
