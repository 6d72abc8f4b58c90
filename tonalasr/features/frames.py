"""From samples to windowed frames and their spectra."""

from collections.abc import Callable
from functools import cache

import numpy as np

from tonalasr.audio.signal import zero_padded
from tonalasr.compiled import compiled

_BLOCK_SAMPLES = 1 << 16  # frames are analysed this much at a time, which stays in the processor's cache


def frame(samples: np.ndarray, length: int, hop: int) -> np.ndarray:
    """A (frames, length) view. Frame i starts at sample i × hop; a short signal is padded to one frame."""
    if len(samples) < length:
        samples = np.pad(samples, (0, length - len(samples)))
    return np.lib.stride_tricks.sliding_window_view(samples, length)[::hop]


@cache
def _hamming(length: int) -> np.ndarray:
    return np.hamming(length).astype(np.float32)


@compiled
def _cut(
    samples: np.ndarray,
    first: int,
    hop: int,
    window: np.ndarray,
    pre_emphasis: np.float32,
    frames: np.ndarray,
    energy: np.ndarray,
) -> None:
    """Fill the start of each row of `frames`, the first of them from sample `first`."""
    one = np.uintp(1)
    for t in range(len(frames)):
        start = np.uintp(first + t * hop)
        earlier = samples[start - one] if start else np.float32(0)
        value = (samples[start] - pre_emphasis * earlier) * window[0]
        frames[t, 0], total = value, value * value
        for n in range(one, np.uintp(len(window))):
            value = (samples[start + n] - pre_emphasis * samples[start + n - one]) * window[n]
            frames[t, n] = value
            total += value * value
        energy[t] = total


def measure_frames(
    samples: np.ndarray,
    length: int,
    hop: int,
    measure: Callable[[np.ndarray], np.ndarray],
    *,
    pre_emphasis: float,
    gain: float = 1.0,
    width: int | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """The (frames, values) that `measure` finds in the windowed frames, and their (frames,) energy.

    `measure` gets a block of frames at a time, padded with zeros to `width`, so an hour's are never held.
    """
    if len(samples) < length:  # the padding must not be emphasised
        emphasised = zero_padded(samples, 0, length - len(samples))
        emphasised[1 : len(samples)] -= np.float32(pre_emphasis) * samples[:-1]
        samples, pre_emphasis = emphasised, 0.0
    samples, window = np.ascontiguousarray(samples, np.float32), _hamming(length) * np.float32(gain)
    count, width = (len(samples) - length) // hop + 1, width or length
    block = np.zeros((min(count, max(_BLOCK_SAMPLES // width, 1)), width), np.float32)
    energy, parts = np.empty(count), []
    for first in range(0, count, len(block)):
        frames = block[: count - first]
        _cut(samples, first * hop, hop, window, np.float32(pre_emphasis), frames, energy[first:])
        parts.append(measure(frames))
    return parts[0] if len(parts) == 1 else np.concatenate(parts), energy


def fft_size(length: int) -> int:
    return 1 << (length - 1).bit_length()


@compiled
def _add_squares(pairs: np.ndarray, scale: np.floating, sums: np.ndarray) -> None:
    for n in range(len(sums)):
        at = np.uintp(2 * n)
        real, imaginary = pairs[at], pairs[at + np.uintp(1)]
        sums[n] = scale * (real * real + imaginary * imaginary)


def power_spectrum(frames: np.ndarray, size: int) -> np.ndarray:
    """(frames, size / 2 + 1) squared magnitudes, in the precision of `frames`."""
    padded = frames
    if frames.shape[1] != size or not frames.flags.c_contiguous:
        padded = np.zeros((len(frames), size), frames.dtype)
        padded[:, : frames.shape[1]] = frames
    # With the default norm NumPy computes float32 input in float64, at a third of the speed.
    pairs = np.fft.rfft(padded, norm="ortho").view(frames.dtype)
    power = np.empty((len(pairs), pairs.shape[1] // 2), pairs.dtype)
    _add_squares(pairs.ravel(), pairs.dtype.type(size), power.ravel())
    return power
