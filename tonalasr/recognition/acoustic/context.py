"""States in context: where two sounds of a syllable meet, each one's state depends on the other's class."""

from functools import cache

import numpy as np

from tonalasr.language import VOWELS, Syllable
from tonalasr.recognition.acoustic.units import SILENCE, STATES, STATES_PER_UNIT, UNITS, states_of

_NO_UNIT = len(UNITS)


def _classes(*groups: str) -> np.ndarray:
    """(units + 1,) 1 for the units of the first group, 2 for the second, and so on; 0 for the rest."""
    table = np.zeros(_NO_UNIT + 1, int)
    for number, group in enumerate(groups, 1):
        table[[UNITS.index(unit) for unit in group.split()]] = number
    return table


# A stored network has one output for each state that these tables make: never change them.
_ONSET_PLACE = _classes(
    "p- pʰ- b- f- m- w- -w-", "t- tʰ- d- s- n- l- r- -l- -r-", "tɕ- tɕʰ- j- ɲ-", "k- kʰ- ŋ-"
)
_CODA_PLACE = _classes("-m -p", "-n -t -s", "-ŋ -k", "-j", "-w")
_VOWEL_START = _classes("i iː e eː ɛ ɛː ia iːa", "u uː o oː ɔ ɔː ua uːa")
_VOWEL_END = _classes("i iː e eː ɛ ɛː", "u uː o oː ɔ ɔː")


def _tables() -> tuple[np.ndarray, np.ndarray]:
    """(states, units + 1) the variant of each state after each unit, and before each unit."""
    after, before = np.zeros((2, STATES, _NO_UNIT + 1), int)
    for index, unit in enumerate(UNITS):
        first, last = index * STATES_PER_UNIT, (index + 1) * STATES_PER_UNIT - 1
        if unit in VOWELS:
            after[first], before[last] = _ONSET_PLACE, _CODA_PLACE
        elif unit.endswith("-"):
            before[last] = _VOWEL_START
        else:
            after[first] = _VOWEL_END
    return after, before


_AFTER, _BEFORE = _tables()
PLAIN = np.repeat(np.arange(STATES), np.maximum(_AFTER, _BEFORE).max(axis=1) + 1)
"""(columns,) the state that each column is a variant of. The last two are silence and impostor."""
CONTEXT_STATES = len(PLAIN)
FIRST_VARIANT = np.searchsorted(PLAIN, np.arange(STATES))
PAUSE = int(FIRST_VARIANT[SILENCE])


def in_context(states: np.ndarray) -> np.ndarray:
    """The column of each of a run of states, which may repeat as frames do."""
    units = np.minimum(states // STATES_PER_UNIT, _NO_UNIT)
    changes = np.diff(units, prepend=-1) != 0
    sounds, places = np.r_[_NO_UNIT, units[changes], _NO_UNIT], np.cumsum(changes)
    return FIRST_VARIANT[states] + _AFTER[states, sounds[places - 1]] + _BEFORE[states, sounds[places + 1]]


@cache
def columns_of(syllable: Syllable) -> list[int]:
    return in_context(np.array(states_of(syllable))).tolist()


def plain_sums(logs: np.ndarray) -> np.ndarray:
    """(rows, states) from (rows, columns) log probabilities."""
    return np.log(np.add.reduceat(np.exp(logs), FIRST_VARIANT, axis=1) + 1e-30)
