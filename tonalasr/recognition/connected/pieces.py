"""A recording of any length as pieces of a few seconds, cut where it is quietest."""

import os
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tonalasr.audio.files import read_audio
from tonalasr.audio.signal import Audio
from tonalasr.features.filterbank import HOP, HOP_S, RATE, Analysis, analyse
from tonalasr.parallel import stop_if_abandoned
from tonalasr.recognition.conditioning import cleaned_of_hum
from tonalasr.recognition.neural.inputs import PAUSE_FRAMES

_BLOCK_S = 30.0  # read from a file at once
_SHORTEST_S, _LONGEST_S = 6.0, 20.0
_LULLS = (8, 40)  # frames: a cut falls where both spans around it are quiet


@dataclass(frozen=True, eq=False)
class Piece:
    """`audio` lies at `offset_s` in the recording. Its analysis has a short silence added at each end."""

    audio: Audio
    offset_s: float
    analysis: Analysis
    frames: np.ndarray

    @classmethod
    def of(cls, audio: Audio, offset_s: float) -> "Piece":
        cleaned = cleaned_of_hum(audio, RATE)
        samples = cleaned.samples if cleaned else np.zeros(round(audio.duration_s * RATE), np.float32)
        analysis = analyse(Audio(np.pad(samples, PAUSE_FRAMES * HOP), RATE))
        return cls(audio, offset_s, analysis, analysis.network_frames())

    def times_s(self) -> np.ndarray:
        """(frames + 1,) when each frame begins, in the recording."""
        own = (np.arange(len(self.frames) + 1) - PAUSE_FRAMES - 0.5) * HOP_S
        return self.offset_s + np.clip(own, 0, self.audio.duration_s)


def _blocks(path: str) -> Iterator[Audio]:
    if not os.path.isfile(path):  # noqa: PTH113 - never raises. A pipe can be read only once.
        yield read_audio(path)
        return
    start_s = 0.0
    while True:
        yield (block := read_audio(path, start_s=start_s, end_s=start_s + _BLOCK_S))
        if block.duration_s < _BLOCK_S - 1:
            return
        start_s += _BLOCK_S


def _lull(samples: np.ndarray, rate: int) -> int:
    """The sample at which to cut, so that neither side is under `_SHORTEST_S`."""
    hop = round(HOP_S * rate)
    shortest, longest = (int(time_s * rate / hop) for time_s in (_SHORTEST_S, _LONGEST_S))
    blocks = samples[: min(len(samples) // hop, longest + shortest) * hop].reshape(-1, hop)
    level = np.log(blocks.var(axis=1) + 1e-6 * blocks.var() + 1e-20)
    quiet = np.sum([np.convolve(level, np.hanning(size) / size, "same") for size in _LULLS], axis=0)
    return (shortest + int(quiet[shortest:-shortest].argmin())) * hop


def pieces(source: str | Audio) -> Iterator[Piece]:
    """At least one. Of a file, under a minute is in memory at a time. Raises `AudioError`."""
    rest, rate, done = np.zeros(0, np.float32), 1, 0
    for block in [source] if isinstance(source, Audio) else _blocks(source):
        rest, rate = np.concatenate([rest, block.samples]) if len(rest) else block.samples, block.rate
        while len(rest) > _LONGEST_S * rate:
            stop_if_abandoned()
            cut = _lull(rest, rate)
            yield Piece.of(Audio(rest[:cut], rate), done / rate)
            rest, done = rest[cut:], done + cut
    yield Piece.of(Audio(rest, rate), done / rate)
