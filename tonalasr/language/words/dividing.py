"""The likeliest ways to divide a word into syllables: a beam search over its pieces."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from tonalasr.language.words.costs import COSTS
from tonalasr.language.words.dictionaries import dictionary
from tonalasr.language.words.pieces import Piece, Traits, pieces_at
from tonalasr.language.words.respelling import Reading

_LONGEST_WORD = 80
_BEAM = 12
_LINKING_LETTERS = {
    **dict.fromkeys("กກ", "link by ก"),
    **dict.fromkeys("มມ", "link by ม"),
    **dict.fromkeys("นยวงดบນຍວງດບ", "link by a native final"),
    **dict.fromkeys("รลณญฬ", "link by a borrowed sonorant"),
}


@dataclass(frozen=True)
class Division:
    """One way to say a word, or its beginning. The cost is a negative log probability, up to a constant."""

    sounds: Reading = ()
    cost: float = 0.0
    traits: Traits = ()
    leader: str = ""
    shared: bool = False
    """The letter that comes next has been said once already, as the last syllable's final."""


def divisions(
    word: str,
    language: str,
    listed: Mapping[str, tuple[Reading, ...]],
    costs: Mapping[str, float] = COSTS,
    beam: int = _BEAM,
) -> list[Division]:
    """The ways to say `word`, cheapest first. Stems of several syllables are looked up in `listed`."""
    if len(word) > _LONGEST_WORD:
        return []
    reached: list[list[Division]] = [[Division()], *([] for _ in word)]
    for start in range(len(word)):
        pieces: dict[str, list[Piece]] = {}
        for before in _cheapest(reached[start], beam):
            if before.leader not in pieces:
                pieces[before.leader] = list(pieces_at(word, start, language, before.leader, listed))
            for piece in pieces[before.leader]:
                for end, traits in _continuations(word, start, piece, before.shared, language):
                    cost = before.cost + sum(costs.get(name, 0.0) * amount for name, amount in traits)
                    sounds, shared = before.sounds + piece.sounds, end < piece.end
                    reached[end].append(Division(sounds, cost, before.traits + traits, piece.leads, shared))
    return _cheapest([Division(d.sounds, d.cost, d.traits) for d in reached[-1]], beam)


def _continuations(
    word: str, start: int, piece: Piece, shared: bool, language: str
) -> Iterator[tuple[int, Traits]]:
    """Where the next piece may begin, and all that going there costs."""
    words = dictionary(language).words
    seam = 1 < piece.end < len(word) - 1 and word[: piece.end] in words and word[piece.end :] in words
    traits = piece.traits
    if shared:
        kind = "link with a" if piece.leads else "link with a written vowel"
        traits += ((kind, 1), ("link at a seam", seam))
    yield piece.end, (*traits, ("seam", seam))
    if piece.shares and piece.end - 1 > start:
        link = _LINKING_LETTERS.get(word[piece.end - 1], "link by a borrowed stop")
        long = "ː" in piece.sounds[-1].vowel
        marked = any(mark in word for mark in "่้๊๋່້໊໋")
        yield piece.end - 1, (*traits, (link, 1), ("link after a long vowel", long), ("link, marked", marked))


def _cheapest(found: list[Division], count: int) -> list[Division]:
    distinct: dict[tuple[Reading, str, bool], Division] = {}
    for division in sorted(found, key=lambda division: division.cost):
        distinct.setdefault((division.sounds, division.leader, division.shared), division)
    return list(distinct.values())[:count]
