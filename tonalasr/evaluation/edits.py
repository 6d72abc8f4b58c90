"""The fewest substitutions, deletions and insertions that turn what was said into what was heard."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

Pair = tuple[int | None, int | None]
"""Places in the reference and in the answer. A deletion lacks the second, and an insertion the first."""


@dataclass(frozen=True)
class Edits:
    """Counts, against `total` labels in the reference."""

    total: int = 0
    substitutions: int = 0
    deletions: int = 0
    insertions: int = 0

    def __add__(self, other: "Edits") -> "Edits":
        return Edits(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def errors(self) -> int:
        return self.substitutions + self.deletions + self.insertions

    @property
    def error_rate(self) -> float | None:
        """Insertions can take it past 1."""
        return self.errors / self.total if self.total else None

    def as_dict(self) -> dict[str, Any]:
        return vars(self) | {"error_rate": self.error_rate}


def paired(said: Sequence[Hashable | None], heard: Sequence[Hashable | None]) -> list[Pair]:
    """A cheapest alignment, which among equals has the most matches. An unknown label, None, matches any."""
    codes: dict[Hashable, int] = {}
    answers = np.array([codes.setdefault(label, len(codes)) for label in heard], int)
    gap = len(said) + len(heard) + 1  # a substitution costs one more, which breaks ties and no more
    ramp = gap * np.arange(len(heard) + 1)
    moves, row = np.full((len(said) + 1, len(heard) + 1), 2, np.int8), ramp
    for i, label in enumerate(said, 1):
        across = row[:-1] + (0 if label is None else (gap + 1) * (answers != codes.get(label, -1)))
        down = row + (0 if label is None else gap)
        best = np.r_[down[0], np.minimum(across, down[1:])]
        row = np.minimum.accumulate(best - ramp) + ramp
        moves[i] = np.where(np.r_[False, row[1:] == across], 0, np.where(row == down, 1, 2))
    pairs: list[Pair] = []
    i, j = len(said), len(heard)
    while i or j:
        move = int(moves[i, j])
        i, j = i - (move != 2), j - (move != 1)
        pairs.append((None if move == 2 else i, None if move == 1 else j))
    return pairs[::-1]


def edits(said: Sequence[Hashable | None], heard: Sequence[Hashable | None]) -> Edits:
    """Unknown labels keep their places but are in no count."""
    if all(label is None for label in said):
        return Edits()
    pairs = [(i, j) for i, j in paired(said, heard) if i is None or said[i] is not None]
    return Edits(
        sum(i is not None for i, _ in pairs),
        sum(i is not None and j is not None and said[i] != heard[j] for i, j in pairs),
        sum(j is None for _, j in pairs),
        sum(i is None for i, _ in pairs),
    )
