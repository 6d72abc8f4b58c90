"""What the networks hear: log Bark bands and pitch, every 10 ms."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from tonalasr.audio.signal import Audio, peak, zero_padded
from tonalasr.features.frames import measure_frames, power_spectrum
from tonalasr.features.pitch.correlation import HOP_S, correlation_f0

RATE = 16000
HOP = round(HOP_S * RATE)
BANDS = 36
LEVEL_BANDS = 29  # those under 4 kHz, which every recording has
FLOOR_DB = -65.0
REFERENCE_HZ = 170.0  # octave 0
SHAPE_DB = 12.0  # one unit of a network frame's bands and level
LEVEL, PITCH, VOICED, PERIODICITY = range(BANDS, BANDS + 4)
"""The columns of a network frame after its bands."""
FRAME_SIZE = BANDS + 4
_FRAME, _FFT = 400, 512


def _bark(frequency_hz: np.ndarray | float) -> np.ndarray:
    return 6 * np.arcsinh(np.asarray(frequency_hz) / 600)


@cache
def _triangles() -> np.ndarray:
    corners = np.linspace(_bark(50), _bark(7800), BANDS + 2)
    distance = np.abs(_bark(np.fft.rfftfreq(_FFT, 1 / RATE))[:, None] - corners[1:-1])
    triangles = np.maximum(0, 1 - distance / (1.25 * (corners[1] - corners[0])))
    return (triangles / triangles.sum(axis=0)).astype(np.float32)


@dataclass(frozen=True, eq=False)
class Analysis:
    """(frames, 36) band power, (frames,) F0 (0 if unvoiced) and periodicity. Frame i is at i × 10 ms."""

    power: np.ndarray
    f0_hz: np.ndarray
    periodicity: np.ndarray
    _loudest: float = field(init=False, repr=False)
    _level_db: np.ndarray = field(init=False, repr=False)

    def __post_init__(self) -> None:
        total = self.power[:, :LEVEL_BANDS].sum(axis=1) / LEVEL_BANDS
        held = np.minimum(np.minimum(total[:-2], total[1:-1]), total[2:]) if len(total) > 2 else total
        object.__setattr__(self, "_loudest", max(float(held.max()), 1e-20))
        object.__setattr__(self, "_level_db", 10 * np.log10(total / self._loudest + 10 ** (FLOOR_DB / 10)))

    def __len__(self) -> int:
        return len(self.power)

    def level_db(self) -> np.ndarray:
        """(frames,) level under 4 kHz, where 0 is the loudest that is held for 30 ms."""
        return self._level_db.copy()

    def bands_db(self) -> np.ndarray:
        """(frames, 36) bands on the scale of `level_db`, so that the recording level changes nothing."""
        return 10 * np.log10(self.power / self._loudest + np.float32(10 ** (FLOOR_DB / 10)))

    def octaves(self) -> np.ndarray:
        """(frames,) F0 in octaves above `REFERENCE_HZ`, carried across unvoiced frames."""
        voiced = np.flatnonzero(self.f0_hz)
        if len(voiced) == 0:
            return np.zeros(len(self))
        return np.interp(np.arange(len(self)), voiced, np.log2(self.f0_hz[voiced] / REFERENCE_HZ))

    def network_frames(self) -> np.ndarray:
        """(frames, 40) spectral shape, level, pitch, voicing and periodicity, each of about unit spread."""
        level_db = self.level_db()
        frames = np.empty((len(self), FRAME_SIZE), np.float32)
        frames[:, :BANDS] = (self.bands_db() - level_db[:, None] + 8) / SHAPE_DB
        frames[:, LEVEL] = (level_db + 20) / SHAPE_DB
        frames[:, PITCH] = 2 * self.octaves()
        frames[:, VOICED] = (self.f0_hz > 0) - 0.5
        frames[:, PERIODICITY] = 3 * (self.periodicity - 0.7)
        return frames


def warp_matrix(shifts: np.ndarray) -> np.ndarray:
    """(bands, bands) such that `bands @ matrix` has in band k what lay at k + `shifts[k]`."""
    places = np.clip(np.arange(BANDS) + shifts, 0, BANDS - 1)
    return np.maximum(0, 1 - np.abs(places - np.arange(BANDS)[:, None])).astype(np.float32)


def level_db_of(frames: np.ndarray) -> np.ndarray:
    """`Analysis.level_db`, back from network frames."""
    return SHAPE_DB * frames[:, LEVEL].astype(np.float32) - 20


def octaves_of(frames: np.ndarray) -> np.ndarray:
    """`Analysis.octaves`, back from network frames."""
    return frames[:, PITCH].astype(np.float32) / 2


def _band_power(audio: Audio) -> np.ndarray:
    return measure_frames(
        zero_padded(audio.samples, _FRAME // 2, _FRAME // 2),
        _FRAME,
        HOP,
        lambda frames: power_spectrum(frames, _FFT) @ _triangles(),
        pre_emphasis=0.9,
        gain=1 / max(peak(audio.samples), 1e-12),
        width=_FFT,
    )[0]


def analyse(audio: Audio, usual_hz: float | None = None, lowest_voice_hz: float = 0.0) -> Analysis:
    audio = audio.resampled(RATE)
    power = _band_power(audio)
    f0_hz, periodicity = correlation_f0(audio, usual_hz, lowest_voice_hz)
    return Analysis(power, f0_hz[: len(power)], periodicity[: len(power)])
