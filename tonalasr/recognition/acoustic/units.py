"""The sounds that Thai and Lao share, three states each."""

import numpy as np

from tonalasr.language import VOWELS, Syllable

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


def unit_states(unit: str) -> list[int]:
    first = UNITS.index(unit) * STATES_PER_UNIT
    return list(range(first, first + STATES_PER_UNIT))


def _states_of(units: str) -> list[int]:
    return [column for unit in units.split() for column in unit_states(unit)]


CODA_STATES = _states_of(" ".join("-" + coda for coda in _FINALS))
SONORANT_STATES = _states_of("m- n- ŋ- ɲ- l- j- w- -m -n -ŋ -j -w")
VOICELESS_STATES = _states_of("ʔ- k- kʰ- tɕ- tɕʰ- t- tʰ- p- pʰ- f- s- h- -p -t -k -s")


def onset_states(onset: str) -> list[int]:
    if onset + "-" in UNITS:
        return unit_states(onset + "-")
    return unit_states(onset[:-1] + "-") + unit_states(f"-{onset[-1:]}-")


def coda_states(coda: str) -> list[int]:
    return unit_states("-" + _LOAN_CODAS.get(coda, coda)) if coda else []


def states_of(syllable: Syllable) -> list[int]:
    """In order, with the vowel's length told."""
    return onset_states(syllable.onset) + unit_states(syllable.vowel) + coda_states(syllable.coda)


def can_model(syllable: Syllable) -> bool:
    try:
        return syllable.vowel in VOWELS and bool(onset_states(syllable.onset) + coda_states(syllable.coda))
    except ValueError:
        return False


def merge_lengths(states: np.ndarray) -> np.ndarray:
    """Each long vowel's state replaced by the short vowel's, which stands for the quality in every graph."""
    is_long = (states < VOWEL_STATES) & (states // STATES_PER_UNIT % 2 == 1)
    return states - STATES_PER_UNIT * is_long


def by_length(table: np.ndarray) -> np.ndarray:
    """The vowel columns of (rows, states) as (rows, qualities, short or long, states of a unit)."""
    return table[:, :VOWEL_STATES].reshape(len(table), -1, 2, STATES_PER_UNIT)


def either_length(logs: np.ndarray) -> np.ndarray:
    """(rows, states) log probabilities in which both lengths of a vowel hold their sum."""
    vowels = by_length(logs)
    merged = np.repeat(np.logaddexp(vowels[:, :, :1], vowels[:, :, 1:]), 2, axis=2)
    return np.column_stack([merged.reshape(len(logs), -1), logs[:, VOWEL_STATES:]])
