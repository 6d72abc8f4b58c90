"""The sounds that Thai and Lao share, three states each, and the graphs that are built from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from tonalasr.hmm.graph import Chain, Graph, GraphBuilder
from tonalasr.language import CODAS, ONSETS, QUALITIES, VOWELS, Syllable, can_end, quality_of

# A stored network has one output for each state of these units, in this order: never reorder them.
_CONSONANTS = (
    *("ʔ", "k", "kʰ", "ŋ", "tɕ", "tɕʰ", "d", "t", "tʰ", "n", "b"),
    *("p", "pʰ", "f", "m", "j", "r", "l", "w", "s", "h", "ɲ"),
)
_FINALS = ("m", "n", "ŋ", "j", "w", "p", "t", "k", "s")
UNITS = (*VOWELS, *(c + "-" for c in _CONSONANTS), "-r-", "-l-", "-w-", *("-" + c for c in _FINALS))
"""A vowel is written bare, an onset `k-`, a cluster's second sound `-r-`, and a coda `-k`."""

STATES_PER_UNIT = 3
VOWEL_STATES = len(VOWELS) * STATES_PER_UNIT
SILENCE = len(UNITS) * STATES_PER_UNIT
IMPOSTOR = SILENCE + 1
"""Any sound that is not speech."""
STATES = IMPOSTOR + 1

_LOAN_CODAS = {"f": "s", "tɕʰ": "s", "l": "w"}
_STAY = 0.7


def _columns(unit: str) -> list[int]:
    first = UNITS.index(unit) * STATES_PER_UNIT
    return list(range(first, first + STATES_PER_UNIT))


def _states_of(units: str) -> list[int]:
    return [column for unit in units.split() for column in _columns(unit)]


CODA_STATES = _states_of(" ".join("-" + coda for coda in _FINALS))
SONORANT_STATES = _states_of("m- n- ŋ- ɲ- l- j- w- -m -n -ŋ -j -w")
VOICELESS_STATES = _states_of("ʔ- k- kʰ- tɕ- tɕʰ- t- tʰ- p- pʰ- f- s- h- -p -t -k -s")


def _onset_columns(onset: str) -> list[int]:
    if onset + "-" in UNITS:
        return _columns(onset + "-")
    return _columns(onset[:-1] + "-") + _columns(f"-{onset[-1:]}-")


def _coda_columns(coda: str) -> list[int]:
    return _columns("-" + _LOAN_CODAS.get(coda, coda)) if coda else []


def states_of(syllable: Syllable) -> list[int]:
    """In order, with the vowel's length told."""
    return _onset_columns(syllable.onset) + _columns(syllable.vowel) + _coda_columns(syllable.coda)


def can_model(syllable: Syllable) -> bool:
    try:
        return syllable.vowel in VOWELS and bool(
            _onset_columns(syllable.onset) + _coda_columns(syllable.coda)
        )
    except ValueError:
        return False


def merge_lengths(states: np.ndarray) -> np.ndarray:
    """Each long vowel's state replaced by the short vowel's, which stands for the quality in every graph."""
    is_long = (states < VOWEL_STATES) & (states // STATES_PER_UNIT % 2 == 1)
    return states - STATES_PER_UNIT * is_long


@dataclass(frozen=True, eq=False)
class Transcript:
    """A known run of syllables with optional pauses. `owner` gives each state's syllable, -1 in a pause."""

    graph: Graph
    owner: np.ndarray
    labels: np.ndarray
    """Each state's column with its vowel's length told, as the network learns it."""


def transcript_graph(syllables: Sequence[Syllable]) -> Transcript:
    builder, owner, labels = GraphBuilder(), [-1], [SILENCE]
    ends = [builder.add_chain([SILENCE], stay=0.9)]
    builder.start_at(ends[0])
    for index, syllable in enumerate(syllables):
        columns = states_of(syllable)
        sounds = builder.add_chain(merge_lengths(np.array(columns)).tolist(), stay=_STAY)
        builder.link(ends, sounds)
        # A pause inside an utterance lasts 50 ms at least; anything shorter is the closure of a stop.
        is_last = index == len(syllables) - 1
        pause = [SILENCE] * (1 if is_last else 5)
        ends = [sounds, builder.add_chain(pause, stay=0.9)]
        builder.link([sounds], ends[1])
        owner += [index] * len(columns) + [-1] * len(pause)
        labels += columns + pause
    builder.end_at(ends[-1])
    return Transcript(builder.build(), np.array(owner), np.array(labels))


@dataclass(frozen=True, eq=False)
class AnySyllable:
    """Silence, any onset, any legal rhyme, silence. Rhyme i, (quality, coda), ends in state `ends[i]`."""

    graph: Graph
    rhymes: tuple[tuple[str, str], ...]
    ends: np.ndarray
    onsets: dict[int, str]
    """The onset that begins at each of these states."""


def _add_onsets(builder: GraphBuilder, language: str) -> dict[str, Chain]:
    return {onset: builder.add_chain(_onset_columns(onset), stay=_STAY) for onset in ONSETS[language]}


@cache
def syllable_graph(language: str) -> AnySyllable:
    builder = GraphBuilder()
    silence = builder.add_chain([SILENCE], stay=0.9)
    builder.start_at(silence)
    onsets = _add_onsets(builder, language)
    for chain in onsets.values():
        builder.link([silence], chain, -3.0 if chain.last - chain.first > STATES_PER_UNIT else 0.0)
    rhymes, ends = [], []
    for quality in QUALITIES:
        vowel = builder.add_chain(_columns(quality_of(quality)), stay=_STAY)
        builder.link(onsets.values(), vowel)
        for coda in (coda for coda in CODAS if can_end(quality, coda, language)):
            last = vowel
            if coda:
                last = builder.add_chain(_coda_columns(coda), stay=_STAY)
                builder.link([vowel], last)
            after = builder.add_chain([SILENCE], stay=0.9)
            builder.link([last], after)
            builder.end_at(after)
            rhymes.append((quality, coda))
            ends.append(after.last)
    firsts = {chain.first: onset for onset, chain in onsets.items()}
    return AnySyllable(builder.build(), tuple(rhymes), np.array(ends), firsts)


@cache
def syllable_loop(language: str, penalty: float) -> Graph:
    """Any number of syllables and pauses; each syllable costs `penalty`."""
    builder = GraphBuilder()
    silence = builder.add_chain([SILENCE], stay=0.9)
    builder.start_at(silence)
    builder.end_at(silence)
    onsets = _add_onsets(builder, language).values()
    vowels = [builder.add_chain(_columns(quality), stay=_STAY) for quality in QUALITIES]
    codas = [builder.add_chain(_coda_columns(coda), stay=_STAY) for coda in CODAS if coda]
    for vowel in vowels:
        builder.link(onsets, vowel)
    for coda in codas:
        builder.link(vowels, coda)
    builder.link(vowels + codas, silence)
    for onset in onsets:
        builder.link([silence, *vowels, *codas], onset, -penalty)
    return builder.build()
