"""The one trellis: Viterbi and forward-backward over a `Graph` and (frames, columns) log scores."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.compiled import compiled, inlined
from tonalasr.hmm.graph import Graph

_NEGLIGIBLE = 36  # e to minus this power is lost in a float64 sum with 1
_PIECES = 16  # to each unit of a tabulated function's argument


def _tabulated(function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """(pieces, 6) quintics that follow `function` from 0 to `_NEGLIGIBLE`, each through Chebyshev points.

    They are true to 13 digits, and several times quicker than the calls of exp and log that they replace.
    """
    points = (1 - np.cos(np.pi * np.arange(6) / 5)) / 2
    values = function((np.arange(_NEGLIGIBLE * _PIECES) + points[:, None]) / _PIECES)
    return np.linalg.solve(np.vander(points, increasing=True), values).T.copy()


_LOG_SUM = _tabulated(lambda gap: np.log1p(np.exp(-gap)))
_DECAY = _tabulated(lambda gap: np.exp(-gap))


@inlined
def _look_up(table: np.ndarray, gap: float) -> float:
    piece = np.uint32(np.int32(gap * _PIECES))
    x = gap * _PIECES - piece
    high = table[piece, 3] + x * (table[piece, 4] + x * table[piece, 5])
    return table[piece, 0] + x * (table[piece, 1] + x * (table[piece, 2] + x * high))


@compiled
def _sweep(
    scores: np.ndarray,
    bounds: np.ndarray,
    emission: np.ndarray,
    entry: np.ndarray,
    first_arc: np.ndarray,
    source: np.ndarray,
    weight: np.ndarray,
    add_paths: bool,
    table: np.ndarray,
) -> None:
    """Fill the (frames, states) log score of the best path, or of all paths, into each state at each frame.

    The frames between each two `bounds` are a sequence of their own.
    """
    for k in range(len(bounds) - 1):
        for state in range(len(emission)):
            table[bounds[k], state] = entry[state] + scores[bounds[k], emission[state]]
        for frame in range(bounds[k] + 1, bounds[k + 1]):
            t, before, arc = np.uintp(frame), np.uintp(frame - 1), np.uintp(0)
            for state in range(len(emission)):
                total, last = -np.inf, np.uintp(first_arc[state + 1])
                if arc < last:  # the first arc has nothing to be added to
                    total = table[before, np.uintp(source[arc])] + weight[arc]
                    arc += np.uintp(1)
                while arc < last:
                    value = table[before, np.uintp(source[arc])] + weight[arc]
                    gap, total = abs(total - value), value if value > total else total
                    if add_paths and gap < _NEGLIGIBLE:
                        total += _look_up(_LOG_SUM, gap)
                    arc += np.uintp(1)
                table[t, state] = total + scores[t, np.uintp(emission[state])]


@compiled
def _trace(
    table: np.ndarray, first_arc: np.ndarray, source: np.ndarray, weight: np.ndarray, states: np.ndarray
) -> None:
    """Fill in `states` from its last."""
    for t in range(len(table) - 1, 0, -1):
        best = -np.inf
        for arc in range(first_arc[states[t]], first_arc[states[t] + 1]):
            value = table[t - 1, source[arc]] + weight[arc]
            if value > best:
                best, states[t - 1] = value, source[arc]


@compiled
def _smooth(
    table: np.ndarray,
    scores: np.ndarray,
    bounds: np.ndarray,
    emission: np.ndarray,
    first_arc: np.ndarray,
    source: np.ndarray,
    weight: np.ndarray,
    occupancy: np.ndarray,
    arc_counts: np.ndarray,
) -> None:
    """The backward pass: from each sequence's last frame, share each state's mass among the arcs into it."""
    for k in range(len(bounds) - 1):
        for frame in range(bounds[k + 1] - 1, bounds[k], -1):
            t, before = np.uintp(frame), np.uintp(frame - 1)
            for state in range(len(emission)):
                mass = occupancy[t, state]
                if mass < 1e-16:
                    continue
                arrived = table[t, state] - scores[t, np.uintp(emission[state])]
                for arc in range(np.uintp(first_arc[state]), np.uintp(first_arc[state + 1])):
                    origin = np.uintp(source[arc])
                    gap = abs(arrived - table[before, origin] - weight[arc])
                    if gap < _NEGLIGIBLE:
                        flow = mass * _look_up(_DECAY, gap)
                        arc_counts[arc] += flow
                        occupancy[before, origin] += flow


def _forward(graph: Graph, scores: np.ndarray, bounds: np.ndarray, add_paths: bool) -> np.ndarray:
    if len(scores) == 0 or scores.shape[1] < graph.columns:
        raise ValueError(f"scores of shape {scores.shape} do not cover the graph")
    table, arcs = np.empty((len(scores), len(graph))), (graph.first_arc, graph.source, graph.weight)
    _sweep(scores, bounds, graph.emission, graph.entry, *arcs, add_paths, table)
    return table


class Trellis:
    """One pass of `graph` over `scores`, keeping the best path into each state or the sum of all."""

    def __init__(self, graph: Graph, scores: np.ndarray, *, add_paths: bool = False) -> None:
        self.graph = graph
        self.scores = np.ascontiguousarray(scores, np.float64)
        self.table = _forward(graph, self.scores, np.array([0, len(scores)]), add_paths)
        self.endings: np.ndarray = self.table[-1] + graph.exit
        """(states,) log score of leaving from each state after the last frame."""

    def path_to(self, last: int) -> np.ndarray:
        """(frames,) states of the best path that ends in state `last`, which must be reachable."""
        if self.table[-1, last] == -np.inf:
            raise ValueError(f"no path ends in state {last}")
        states = np.full(len(self.table), last, np.int64)
        _trace(self.table, self.graph.first_arc, self.graph.source, self.graph.weight, states)
        return states


def viterbi(graph: Graph, scores: np.ndarray) -> tuple[float, np.ndarray | None]:
    """The best path's log score and its (frames,) states; -inf and None if no path fits."""
    trellis = Trellis(graph, scores)
    last = int(trellis.endings.argmax())
    score = float(trellis.endings[last])
    return score, trellis.path_to(last) if score > -np.inf else None


@dataclass(frozen=True, eq=False)
class Posteriors:
    """The total log likelihood, (frames, states) occupancies, and each arc's expected number of uses."""

    log_likelihood: float
    occupancy: np.ndarray
    arc_counts: np.ndarray


def forward_backward(graph: Graph, scores: np.ndarray, lengths: Sequence[int] | None = None) -> Posteriors:
    """With `lengths`, `scores` holds several sequences end to end, and their likelihoods and counts add up.

    If no path fits a sequence, the likelihood is -inf and that sequence counts for nothing.
    """
    scores = np.ascontiguousarray(scores, np.float64)
    if lengths is not None and (min(lengths) < 1 or sum(lengths) != len(scores)):
        raise ValueError(f"the lengths do not divide {len(scores)} frames into sequences")
    bounds = np.cumsum([0, len(scores)] if lengths is None else [0, *lengths])
    table = _forward(graph, scores, bounds, True)
    endings = table[bounds[1:] - 1] + graph.exit
    totals = np.logaddexp.reduce(endings, axis=1, keepdims=True)
    occupancy, arc_counts = np.zeros(table.shape), np.zeros(len(graph.source))
    occupancy[bounds[1:] - 1] = np.exp(endings - np.where(totals > -np.inf, totals, 0))
    arcs = graph.first_arc, graph.source, graph.weight
    _smooth(table, scores, bounds, graph.emission, *arcs, occupancy, arc_counts)
    return Posteriors(float(totals.sum()), occupancy, arc_counts)
