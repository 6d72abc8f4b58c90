"""An aligned rhyme, and what the length networks are told about it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tonalasr.features.filterbank import BANDS, VOICED, level_db_of
from tonalasr.language import QUALITIES
from tonalasr.language.sounds import GLIDE_CODAS, NASAL_CODAS
from tonalasr.recognition.acoustic.units import SILENCE, STATES_PER_UNIT, VOWEL_STATES
from tonalasr.recognition.prosody.contours import Contour, duration_input, sampled

_CODA_KINDS = {"": 0} | dict.fromkeys(NASAL_CODAS, 1) | dict.fromkeys(GLIDE_CODAS, 2)  # the rest are stops
_STOP = 3
LENGTH_INPUTS = 44


@dataclass(frozen=True, eq=False)
class Rhyme:
    """A vowel in frames `start:vowel_end`, and a coda that sounds until `end`."""

    frames: np.ndarray
    quality: str
    coda: str
    start: int
    vowel_end: int
    end: int
    state_frames: np.ndarray
    """How long each of the vowel's three states lasts."""

    @classmethod
    def aligned(cls, frames: np.ndarray, states: np.ndarray, quality: str, coda: str) -> "Rhyme":
        """From one syllable's network frames and the state of each."""
        vowel = np.flatnonzero(states < VOWEL_STATES)
        is_sonorant = _CODA_KINDS.get(coda, _STOP) != _STOP
        end = np.flatnonzero(states < SILENCE)[-1] + 1 if is_sonorant else vowel[-1] + 1
        lasting = np.bincount(states[vowel] % STATES_PER_UNIT, minlength=STATES_PER_UNIT)
        return cls(frames, quality, coda, int(vowel[0]), int(vowel[-1]) + 1, int(end), lasting)

    @property
    def coda_kind(self) -> np.ndarray:
        """Open, nasal, glide or stop, as four flags."""
        return np.eye(_STOP + 1)[_CODA_KINDS.get(self.coda, _STOP)]

    @property
    def stretch(self) -> tuple[int, int, bool]:
        """All that its contour depends on: the frames, and whether the coda is a sonorant."""
        return self.start, self.end, 0 < _CODA_KINDS.get(self.coda, _STOP) < _STOP

    @cached_property
    def contour(self) -> Contour:
        start, end, has_sonorant_coda = self.stretch
        return Contour.of(self.frames[start:end], has_sonorant_coda)


def length_features(rhyme: Rhyme, tempo: float = 1.0) -> np.ndarray:
    """Durations and the course of the level. `tempo` is the speaker's durations over the usual."""
    level_db, start, end = level_db_of(rhyme.frames), rhyme.start, rhyme.end
    level_db = np.maximum(level_db - level_db[start:end].max(), -35)
    vowel, coda = rhyme.vowel_end - start, end - rhyme.vowel_end
    # A room prolongs a vowel, but not at full strength.
    strong = (level_db[start:end, None] > [-3, -6, -10, -15, -22]).sum(axis=0)
    voiced = np.sum(rhyme.frames[start:end, VOICED] > 0)
    durations = np.concatenate([[vowel, coda, vowel + coda, voiced], rhyme.state_frames, strong]) / tempo
    # How far the spectrum has gone from the vowel's towards the coda's, whatever the alignment says.
    shapes = rhyme.frames[start:end, : BANDS - 8].astype(np.float32)
    travel = shapes @ (
        shapes[len(shapes) * 3 // 4 :].mean(axis=0) - shapes[: len(shapes) // 4 + 1].mean(axis=0)
    )
    travel = (travel - travel.mean()) / (travel.std() + 1)
    return np.concatenate(
        [
            duration_input(durations),
            [
                4 * vowel / (vowel + coda) - 3,
                2.0 * (len(rhyme.quality) > 1),
                QUALITIES.index(rhyme.quality) == 0,
            ],
            2 * rhyme.coda_kind,
            sampled(level_db, np.linspace(start, end - 1, 10)) / 15 + 0.5,
            sampled(level_db, end + tempo * np.array([-6, -3, 2, 5, 10])) / 15 + 1,
            sampled(travel, np.linspace(0, len(travel) - 1, 10)) * (coda > 0),
        ]
    ).astype(np.float32)
