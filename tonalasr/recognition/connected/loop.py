"""The graph of any run of legal syllables and pauses, weighted by a bigram."""

import numpy as np

from tonalasr.hmm.graph import Chain, GraphBuilder
from tonalasr.hmm.search import MarkedGraph
from tonalasr.recognition.connected.bigram import Bigram
from tonalasr.recognition.connected.states import STAY, add_pause, columns_of

BIGRAM_WEIGHT = 4.0
INSERTION_PENALTY = 2.0


def syllable_loop(
    bigram: Bigram, weight: float = BIGRAM_WEIGHT, penalty: float = INSERTION_PENALTY
) -> MarkedGraph:
    """The end of syllable i of `bigram.inventory` has the mark i. After a pause the past is forgotten."""
    builder = GraphBuilder()
    hub, ends = builder.add_junction(), [builder.add_junction() for _ in bigram.inventory]
    builder.start_at(hub)
    columns = [columns_of(syllable) for syllable in bigram.inventory]

    # From the hub, syllables that begin alike share their states. Each arc costs what the likeliest
    # syllable beyond it loses, so that the beam can drop an unlikely one early.
    logs = weight * np.log(bigram.unigram)
    tree: dict[tuple[int, int], tuple[Chain, float]] = {}
    for number in np.argsort(-logs, kind="stable").tolist():
        node, paid, own = hub, 0.0, float(logs[number]) - penalty
        for column in columns[number]:
            if (branch := (node.last, column)) not in tree:
                tree[branch] = builder.add_chain([column], stay=STAY), own
                builder.link([node], tree[branch][0], own - paid)
            node, paid = tree[branch]
        builder.link([node], ends[number], own - paid)

    pairs, shares, left = bigram.successors()
    copies = {
        after: builder.add_chain(columns[after], stay=STAY) for after in np.unique(pairs[:, 1]).tolist()
    }
    for after, chain in copies.items():
        builder.link([chain], ends[after])
    for (before, after), log in zip(pairs.tolist(), np.log(shares).tolist(), strict=True):
        builder.link([ends[before]], copies[after], weight * log - penalty)

    pause, rest = add_pause(builder), builder.add_junction()
    builder.link([hub, rest], pause)
    builder.link([pause], hub)
    builder.end_at(hub)
    builder.end_at(rest)
    for end, log in zip(ends, np.log(np.r_[left, np.ones(len(ends) - len(left))]).tolist(), strict=True):
        builder.link([end], hub, weight * log)
    builder.link(ends[: len(left)], rest)
    return MarkedGraph(builder.build(), {end.first: number for number, end in enumerate(ends)})
