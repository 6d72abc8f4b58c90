"""The lexicon as a prefix tree of states, in a loop. It is too large for `GraphBuilder`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.hmm.graph import JUNCTION, Graph
from tonalasr.hmm.search import MarkedGraph
from tonalasr.language import TONES, Syllable
from tonalasr.recognition.acoustic.context import PAUSE, columns_of
from tonalasr.recognition.decoding.graphs import STAY, TONE_SLOTS, toned_columns

_INNER_PAUSE_COST = 8.0  # for stopping between the syllables of a word
_STEP = math.log(STAY)


@dataclass(frozen=True, eq=False)
class PrefixTree:
    """String i ends at the mark i. The mark after those ends one frame of pause."""

    graph: MarkedGraph
    columns: np.ndarray
    """(scores, 2) the acoustic column and the tone of each score that the graph takes."""


def _syllable_states(syllables: Sequence[Syllable], language: str) -> tuple[np.ndarray, np.ndarray]:
    """(syllables, states) score columns, padded with -1, and what each stands for. The first is a pause."""
    table = np.full((len(syllables), max(len(columns_of(s)) for s in syllables)), -1)
    codes = {(PAUSE, TONE_SLOTS - 1): 0}
    for row, syllable in zip(table, syllables, strict=True):
        pairs = toned_columns(syllable, TONES[language])
        row[: len(pairs)] = [codes.setdefault(pair, len(codes)) for pair in pairs]
    return table, np.array(list(codes))


def prefix_tree(
    syllables: Sequence[Syllable], strings: np.ndarray, logs: np.ndarray, language: str
) -> PrefixTree:
    """For (strings, places) numbers of `syllables`, padded with -1, of which each pays its log weight.

    Each arc costs what the likeliest string beyond it loses, so that the beam can drop an unlikely one early.
    """
    table, columns = _syllable_states(syllables, language)
    hub, pause, pause_end = range(3)
    emissions, count = [np.array([JUNCTION, 0, JUNCTION])], 3
    arcs = [np.array([(hub, pause, _STEP), (pause, pause_end, 0), (pause_end, hub, 0)])]
    nodes, paid = np.zeros(len(strings), np.int64), np.zeros(len(strings))

    def add_states(own: np.ndarray) -> np.ndarray:
        nonlocal count
        states, count = np.arange(count, count + len(own)), count + len(own)
        emissions.append(own)
        link(states[own != JUNCTION], states[own != JUNCTION], _STEP)
        return states

    def link(sources: np.ndarray, targets: np.ndarray | int, weights: np.ndarray | float) -> None:
        arcs.append(np.column_stack(np.broadcast_arrays(sources, targets, weights)))

    for place, numbers in enumerate(strings.T):
        rows = np.flatnonzero(numbers >= 0)
        for depth, wanted in enumerate(table[numbers[rows]].T):
            going, wanted = rows[wanted >= 0], wanted[wanted >= 0]
            branches = nodes[going] * len(columns) + wanted
            _, firsts, branch = np.unique(branches, return_index=True, return_inverse=True)
            best = np.full(len(firsts), -np.inf)
            np.maximum.at(best, branch, logs[going])
            states, parents = add_states(wanted[firsts]), nodes[going[firsts]]
            link(parents, states, weights := best - paid[going[firsts]] + _STEP)
            if place and not depth:
                stops, stop = np.unique(parents, return_inverse=True)
                link(stops, pauses := add_states(np.zeros(len(stops), int)), _STEP - _INNER_PAUSE_COST)
                link(pauses[stop], states, weights)
            nodes[going], paid[going] = states[branch], best[branch]

    link(nodes, ends := add_states(np.full(len(strings), JUNCTION)), logs - paid)
    link(ends, hub, 0.0)
    at_hub = np.where(np.arange(count) == hub, 0.0, -np.inf)
    graph = Graph.of_arcs(np.concatenate(emissions), at_hub, at_hub, np.concatenate(arcs))
    marks = dict(zip([*ends.tolist(), pause_end], range(len(strings) + 1), strict=True))
    return PrefixTree(MarkedGraph(graph, marks), columns)
