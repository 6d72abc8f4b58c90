"""The one state graph. A bank of vowel models, a syllable and a transcript are each one of these."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

JUNCTION = -1
"""The emission of a state that takes no frame. Only a beam `Search` accepts such states."""


@dataclass(frozen=True, eq=False)
class Graph:
    """States that each emit one frame, and weighted arcs between them. Weights are natural logs.

    State i is scored by column `emission[i]` of a (frames, columns) matrix, so states can share
    an emission. Arcs are sorted by target: those into state i are `first_arc[i]:first_arc[i + 1]`.
    """

    emission: np.ndarray
    entry: np.ndarray
    exit: np.ndarray
    first_arc: np.ndarray
    source: np.ndarray
    target: np.ndarray
    weight: np.ndarray

    @classmethod
    def of_arcs(cls, emission: np.ndarray, entry: np.ndarray, exit: np.ndarray, arcs: np.ndarray) -> "Graph":
        """`arcs` are rows of source, target and weight, in any order."""
        arcs = arcs[np.argsort(arcs[:, 1], kind="stable")]
        source, target = arcs[:, 0].astype(np.int64), arcs[:, 1].astype(np.int64)
        first_arc = np.searchsorted(target, np.arange(len(emission) + 1)).astype(np.int64)
        return cls(emission.astype(np.int64), entry, exit, first_arc, source, target, arcs[:, 2].copy())

    def __len__(self) -> int:
        return len(self.emission)

    @cached_property
    def columns(self) -> int:
        """How many columns of scores a trellis needs for it."""
        if self.emission.min() == JUNCTION:
            raise ValueError("a graph with junctions needs a beam search")
        return int(self.emission.max()) + 1


@dataclass(frozen=True)
class Chain:
    """A left-to-right run of states, and the log probability of leaving its last one."""

    first: int
    last: int
    leave: float


class GraphBuilder:
    """Collects states and arcs in any order."""

    def __init__(self) -> None:
        self._emission: list[int] = []
        self._arcs: list[tuple[int, int, float]] = []
        self._entry: dict[int, float] = {}
        self._exit: dict[int, float] = {}

    def __len__(self) -> int:
        return len(self._emission)

    def add_dense(
        self, entry: np.ndarray, transitions: np.ndarray, exit: np.ndarray, *, first_column: int = 0
    ) -> None:
        """Add a whole model, given as probabilities, whose states use consecutive columns."""
        base = len(self)
        self._emission.extend(range(first_column, first_column + len(entry)))
        for i, j in zip(*np.nonzero(transitions), strict=True):
            self._arcs.append((base + i, base + j, np.log(transitions[i, j])))
        self._entry.update({base + i: np.log(entry[i]) for i in np.flatnonzero(entry).tolist()})
        self._exit.update({base + i: np.log(exit[i]) for i in np.flatnonzero(exit).tolist()})

    def add_chain(self, columns: Sequence[int], *, stay: float = 0.5) -> Chain:
        """Add states that each repeat with probability `stay` or move on to the next."""
        first = len(self)
        self._emission.extend(columns)
        repeat, leave = math.log(stay), math.log1p(-stay)
        for state in range(first, len(self)):
            self._arcs.append((state, state, repeat))
            if state > first:
                self._arcs.append((state - 1, state, leave))
        return Chain(first, len(self) - 1, leave)

    def add_junction(self) -> Chain:
        """Add a meeting point, so that joining m chains to n takes m + n arcs. No loop of them may gain."""
        self._emission.append(JUNCTION)
        return Chain(len(self) - 1, len(self) - 1, 0.0)

    def link(self, before: Iterable[Chain], after: Chain, weight: float = 0.0) -> None:
        self._arcs.extend((chain.last, after.first, chain.leave + weight) for chain in before)

    def start_at(self, chain: Chain, weight: float = 0.0) -> None:
        self._entry[chain.first] = weight

    def end_at(self, chain: Chain, weight: float = 0.0) -> None:
        self._exit[chain.last] = chain.leave + weight

    def build(self) -> Graph:
        entry, exit = np.full((2, len(self)), -np.inf)
        entry[list(self._entry)] = list(self._entry.values())
        exit[list(self._exit)] = list(self._exit.values())
        return Graph.of_arcs(
            np.array(self._emission), entry, exit, np.array(self._arcs, float).reshape(-1, 3)
        )
