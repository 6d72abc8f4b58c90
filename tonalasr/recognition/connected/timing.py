"""The frames of each sound of known words."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.hmm.graph import Chain, GraphBuilder
from tonalasr.hmm.search import MarkedGraph, Search
from tonalasr.language import Syllable
from tonalasr.recognition.connected.states import COLUMNS, PAUSE, STAY, add_pause, columns_of
from tonalasr.recognition.syllable.edges import vowel_edges
from tonalasr.recognition.syllable.units import STATES_PER_UNIT

Readings = Sequence[Sequence[Syllable]]
"""The ways to say a word, the likeliest first. With none, it may sound like anything."""

_ANY_SPEECH, _NOT_TRANSCRIBED = COLUMNS, COLUMNS + 1
_ANY_SPEECH_COST, _NOT_TRANSCRIBED_COST = 2.0, 3.5  # a frame, under the best state
_LEAST_UNKNOWN_FRAMES = 10
_LATER_READING_COST = 3.0
_BEAM = 3000.0


@dataclass(frozen=True)
class Span:
    """A syllable in frames `start:end`, with its vowel in `vowel_start:vowel_end`."""

    syllable: Syllable
    start: int
    vowel_start: int
    vowel_end: int
    end: int

    def vowel_edges(self, frames: np.ndarray) -> tuple[int, int]:
        """As they are reported. The networks were trained on the HMM's own."""
        onset, coda = self.syllable.onset, self.syllable.coda
        return vowel_edges(frames, onset, coda, self.start, self.vowel_start, self.vowel_end, self.end)


@dataclass(frozen=True)
class TimedWord:
    """`loss` is how far its path scores under each frame's best state, summed over frames `start:end`."""

    start: int
    end: int
    spans: tuple[Span, ...]
    loss: float


class _Transcript:
    """Each sound ends at a marked junction. `meanings[mark]` is its word and syllable; word -1 is a pause."""

    def __init__(self, words: Sequence[Readings]) -> None:
        self.builder, self.marks = GraphBuilder(), dict[int, int]()
        self.meanings: list[tuple[int, Syllable | None]] = []
        place = self.builder.add_junction()
        self.builder.start_at(place)
        for number, readings in enumerate(words):
            ends, place = self._pause_after(place), self.builder.add_junction()
            for rank, reading in enumerate(readings):
                self.builder.link([self._reading(ends, number, reading)], place, -_LATER_READING_COST * rank)
            if not readings:
                anything = self._sound(ends, [_ANY_SPEECH] * _LEAST_UNKNOWN_FRAMES, number, None)
                self.builder.link([anything], place)
        for end in self._pause_after(place):
            self.builder.end_at(end)

    def _mark(self, before: Sequence[Chain], word: int, syllable: Syllable | None) -> Chain:
        end = self.builder.add_junction()
        self.builder.link(before, end)
        self.marks[end.first] = len(self.meanings)
        self.meanings.append((word, syllable))
        return end

    def _sound(
        self, before: Sequence[Chain], columns: Sequence[int], word: int, own: Syllable | None
    ) -> Chain:
        if columns:
            chain = self.builder.add_chain(columns, stay=STAY)
            self.builder.link(before, chain)
            before = [chain]
        return self._mark(before, word, own)

    def _pause_after(self, place: Chain) -> list[Chain]:
        pause = add_pause(self.builder, _NOT_TRANSCRIBED)
        self.builder.link([place], pause)
        return [place, self._mark([pause], -1, None)]

    def _reading(self, before: Sequence[Chain], word: int, reading: Sequence[Syllable]) -> Chain:
        for index, syllable in enumerate(reading):
            before = self._pause_after(before[0]) if index else before
            columns = columns_of(syllable)
            coda = len(columns) - STATES_PER_UNIT * bool(syllable.coda)
            for part in (
                columns[: coda - STATES_PER_UNIT],
                columns[coda - STATES_PER_UNIT : coda],
                columns[coda:],
            ):
                before = [self._sound(before, part, word, syllable)]
        return before[0]


def _against_best(scores: np.ndarray) -> np.ndarray:
    """Scores under each frame's best, and two more columns for speech that no word accounts for."""
    under = scores - scores.max(axis=1, keepdims=True)
    anything = under[:, :PAUSE].max(axis=1) - _ANY_SPEECH_COST
    return np.column_stack([under, anything, np.maximum(under[:, PAUSE], -_NOT_TRANSCRIBED_COST)])


def timed(words: Sequence[Readings], scores: Iterable[np.ndarray]) -> list[TimedWord] | None:
    """Each word's place in the (frames, columns) scores, which come in pieces; None if they are too few."""
    transcript = _Transcript(words)
    search = Search(MarkedGraph(transcript.builder.build(), transcript.marks), beam=_BEAM)
    for piece in scores:
        search.advance(_against_best(piece))
    if not (paths := search.paths()):
        return None
    sounds: list[list[tuple[Syllable | None, int, int, float]]] = [[] for _ in words]
    start, total = 0, 0.0
    for mark, end, score in paths[0].steps:
        word, syllable = transcript.meanings[mark]
        if word >= 0:
            sounds[word].append((syllable, start, end, total - score + (end - start) * math.log(STAY)))
        start, total = end, score
    found = []
    for own in sounds:
        spans = [
            Span(syllable, first, last, own[3 * k + 1][2], own[3 * k + 2][2])
            for k, (syllable, first, last, _) in enumerate(own[::3])
            if syllable
        ]
        found.append(TimedWord(own[0][1], own[-1][2], tuple(spans), sum(sound[3] for sound in own)))
    return found
