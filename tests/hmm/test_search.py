from itertools import product

import numpy as np
import pytest

from tonalasr.hmm import search
from tonalasr.hmm.graph import GraphBuilder
from tonalasr.hmm.search import MarkedGraph, Search
from tonalasr.hmm.trellis import viterbi

WORDS = ([0, 1], [1, 2], [2, 0, 1])
COSTS = (-0.3, -1.0, -0.1)


def word_loop():
    builder = GraphBuilder()
    hub, marks = builder.add_junction(), {}
    builder.start_at(hub)
    builder.end_at(hub)
    for number, columns in enumerate(WORDS):
        chain, end = builder.add_chain(columns), builder.add_junction()
        builder.link([hub], chain, COSTS[number])
        builder.link([chain], end)
        builder.link([end], hub)
        marks[end.first] = number
    return MarkedGraph(builder.build(), marks)


def forced(words, scores):
    builder = GraphBuilder()
    chain = builder.add_chain([column for word in words for column in WORDS[word]])
    builder.start_at(chain, sum(COSTS[word] for word in words))
    builder.end_at(chain)
    return viterbi(builder.build(), scores)


def noise(seed, frames, columns=3):
    return np.random.default_rng(seed).normal(0, 2, (frames, columns)).astype(np.float32)


@pytest.mark.parametrize("seed", range(8))
def test_without_a_beam_it_scores_as_the_whole_trellis(seed):
    rng, builder = np.random.default_rng(seed), GraphBuilder()
    builder.add_dense(rng.random(6), rng.random((6, 6)) * (rng.random((6, 6)) < 0.6), rng.random(6))
    graph, scores = builder.build(), noise(seed, 30, 6)
    [path] = Search(MarkedGraph(graph, {}), beam=np.inf).advance(scores).paths()
    assert path.score == pytest.approx(viterbi(graph, scores)[0])


@pytest.mark.parametrize("seed", range(8))
def test_the_n_best_are_those_of_trying_every_string(seed):
    scores = noise(seed, 9)
    strings = [words for length in range(1, 5) for words in product(range(3), repeat=length)]
    best = sorted(strings, key=lambda words: -forced(words, scores)[0])[:6]
    paths = Search(word_loop(), beam=np.inf, width=6).advance(scores).paths()
    assert [path.score for path in paths] == pytest.approx([forced(words, scores)[0] for words in best])
    for path in paths:
        assert forced([step.mark for step in path.steps], scores)[0] == pytest.approx(path.score)


def test_steps_say_where_each_word_ended():
    scores = np.where(np.eye(3)[[0, 0, 1, 1, 2, 2, 2, 0, 1]], 0.0, -20.0)
    [path] = Search(word_loop(), beam=30).advance(scores).paths()
    assert [(step.mark, step.frame) for step in path.steps] == [(0, 4), (2, 9)]


def test_pieces_and_forgetting_change_nothing(monkeypatch):
    scores = noise(0, 3000)
    whole = Search(word_loop(), beam=25, width=3).advance(scores).paths()
    monkeypatch.setattr(search, "_RECORDS", 16)
    cramped = Search(word_loop(), beam=25, width=3)
    for piece in np.array_split(scores, 7):
        cramped.advance(piece)
    assert cramped.paths() == whole and len(whole[0].steps) > 300


def test_a_narrow_beam_loses_a_path_that_starts_badly():
    scores = np.array([[0, -9, -9], [-9, 0, -5], [-50, -50, 0]])[[0, 2]]
    wide, narrow = (Search(word_loop(), beam=beam).advance(scores).paths() for beam in (100, 2))
    assert (wide[0].steps[0].mark, narrow[0].steps[0].mark) == (1, 0)


def test_too_few_frames_give_no_path():
    assert Search(word_loop(), beam=100).advance(noise(0, 1)).paths() == []
    with pytest.raises(ValueError, match="do not cover"):
        Search(word_loop(), beam=100).advance(noise(0, 5, 2))


def test_the_whole_trellis_refuses_junctions():
    builder = GraphBuilder()
    builder.link([builder.add_junction()], builder.add_chain([0]))
    with pytest.raises(ValueError, match="junctions"):
        viterbi(builder.build(), noise(0, 3))
