"""Removing a DC offset and mains hum.

Hum is told from a voice by its phase, which holds from one tenth of a second to the next. Only
harmonics of 50 or 60 Hz that do so are subtracted, so a recording without hum is left as it was.
"""

from functools import cache

import numpy as np

from tonalasr.audio.signal import Audio, offset

_BLOCK_S = 0.1  # holds whole cycles of both 50 and 60 Hz
_PIECE_S = 4.0  # the mains frequency is steady for this long
_HARMONICS = np.arange(1, 13)
_DRIFTS_HZ = np.linspace(-0.5, 0.5, 41)


@cache
def _carriers(rate: int, mains_hz: int) -> np.ndarray:
    """(samples of a block, 2 × harmonics) real and imaginary parts, interleaved."""
    time_s = np.arange(round(_BLOCK_S * rate)) / rate
    return np.exp(-2j * np.pi * mains_hz * np.outer(time_s, _HARMONICS)).astype(np.complex64).view(np.float32)


def _middle(values: np.ndarray) -> np.ndarray:
    """The median along the first axis (the upper one of an even count)."""
    return np.sort(values, axis=0)[len(values) // 2]


def _hum(samples: np.ndarray, rate: int, mains_hz: int) -> np.ndarray | None:
    size = round(_BLOCK_S * rate)
    blocks = samples[: len(samples) // size * size].reshape(-1, size)
    power, carriers = np.vecdot(blocks, blocks) / size, _carriers(rate, mains_hz)
    quietest = power.argmin()
    lowest = blocks[quietest] @ carriers[:, :6]  # the first three harmonics
    in_pause = 2 * float(lowest @ lowest) / size**2
    if in_pause < 0.2 * power[quietest] or in_pause < 1e-5 * power.max():
        return None  # hum that matters makes up much of the quietest moment

    phasors = (blocks @ carriers).view(np.complex64) * (2 / size)  # (blocks, harmonics)
    centres_s = (np.arange(len(blocks)) + 0.5) * size / rate
    phasors = phasors * np.exp(-2j * np.pi * mains_hz * np.outer(centres_s - size / rate / 2, _HARMONICS))
    turns = np.exp(-2j * np.pi * centres_s[:, None, None] * _DRIFTS_HZ[:, None] * _HARMONICS)
    trust = 1 / (power + 1e-20)
    fits = np.abs(np.einsum("b,bh,bdh->dh", trust, phasors, turns)) ** 2
    drift = fits.sum(axis=1).argmax()
    steady = phasors * turns[:, drift]
    amplitudes = trust @ steady / trust.sum()
    is_hum = _middle(np.abs(steady - amplitudes)) < 0.5 * np.abs(amplitudes)
    is_hum[:3] |= trust @ np.abs(steady - amplitudes)[:, :3] < 0.3 * trust.sum() * np.abs(amplitudes[:3])
    # A held note near a harmonic can look steady too, but it has no fundamental and never pauses.
    has_fundamental = is_hum[0] and np.abs(amplitudes[0]) > 0.05 * np.abs(amplitudes).max()
    if not is_hum[:3].any() or not (has_fundamental or power[quietest] < 0.1 * power.max()):
        return None
    is_hum |= trust @ np.abs(steady - amplitudes) < 0.5 * trust.sum() * np.abs(amplitudes)
    phase = 2 * np.pi * (mains_hz + _DRIFTS_HZ[drift]) * np.arange(len(samples)) / rate
    hum = np.zeros(len(samples), np.float32)
    for harmonic, amplitude in zip(_HARMONICS[is_hum], amplitudes[is_hum], strict=True):
        hum += np.abs(amplitude) * np.cos(harmonic * phase + np.angle(amplitude))
    return hum


def remove_hum(audio: Audio) -> Audio:
    """The recording without its DC offset and without any 50 or 60 Hz hum."""
    if len(audio.samples) == 0:
        return audio
    samples = np.array(audio.samples, np.float32)
    pieces = round(audio.duration_s / _PIECE_S)
    for piece in np.array_split(samples, pieces) if pieces > 1 else [samples]:
        piece -= offset(piece)
        if len(piece) >= 4 * _BLOCK_S * audio.rate:
            for mains_hz in (50, 60):
                if (hum := _hum(piece, audio.rate, mains_hz)) is not None:
                    piece -= hum
    return Audio(samples, audio.rate)
