"""Mono sound in memory."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import soxr


@dataclass(frozen=True, eq=False)
class Audio:
    """Mono float32 `samples` (full scale is 1) at `rate` samples a second."""

    samples: np.ndarray
    rate: int

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.rate

    def resampled(self, rate: int) -> "Audio":
        if rate == self.rate:
            return self
        return Audio(soxr.resample(np.ascontiguousarray(self.samples, np.float32), self.rate, rate), rate)

    def cut(self, start_s: float, end_s: float) -> "Audio":
        """The stretch between two times, held within the recording."""
        first, last = (max(0, round(time_s * self.rate)) for time_s in (start_s, end_s))
        return Audio(self.samples[first:last], self.rate)


def resampled_blocks(blocks: Iterable[np.ndarray], rate: int, new_rate: int) -> Iterator[np.ndarray]:
    """`Audio.resampled` for float32 samples that come a block at a time."""
    if rate == new_rate:
        yield from blocks
        return
    stream = soxr.ResampleStream(rate, new_rate, 1)
    for block in blocks:
        yield stream.resample_chunk(np.ascontiguousarray(block))
    yield stream.resample_chunk(np.zeros(0, np.float32), last=True)


def peak(samples: np.ndarray) -> float:
    """The largest magnitude, found without a copy of `samples`; 0 if there are none."""
    return float(max(samples.max(), -samples.min())) if len(samples) else 0.0


def offset(samples: np.ndarray) -> float:
    """The mean of one or more samples, summed in double precision."""
    return float(samples.sum(dtype=np.float64)) / len(samples)


def zero_padded(samples: np.ndarray, before: int, after: int) -> np.ndarray:
    """A float32 copy between zeros. `np.pad` takes ten times as long for a syllable."""
    padded = np.zeros(before + len(samples) + after, np.float32)
    padded[before : before + len(samples)] = samples
    return padded


def median(values: np.ndarray) -> float:
    """Of one or more values. `np.median` takes ten times as long for a syllable's."""
    ordered = np.sort(values)
    return float(ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2
