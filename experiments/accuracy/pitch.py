"""Scoring pitch trackers against laryngograph F0, given every 15 ms in a `.f0` file beside each recording."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from tonalasr import read_audio, track_pitch
from tonalasr.audio.signal import Audio

Tracker = Callable[[Audio], tuple[np.ndarray, np.ndarray]]
"""Gives times and F0, with 0 where unvoiced."""


def ours(name: str) -> Tracker:
    def track(audio: Audio) -> tuple[np.ndarray, np.ndarray]:
        found = track_pitch(audio, tracker=name)
        return found.time_s, found.f0_hz

    return track


def praat(audio: Audio) -> tuple[np.ndarray, np.ndarray]:
    """Praat's autocorrelation method with its default settings."""
    import parselmouth

    found = parselmouth.Sound(audio.samples.astype(float), audio.rate).to_pitch(time_step=0.01)
    return found.xs(), found.selected_array["frequency"]


def pitch_errors(paths: Sequence[Path], tracker: Tracker) -> tuple[float, float]:
    """The share of frames wrong in voicing or by over 20%, and of the latter among frames voiced in both."""
    pairs = []
    for path in paths:
        (time_s, f0_hz), reference = tracker(read_audio(path)), np.loadtxt(path.with_suffix(".f0"))
        nearest = np.abs(time_s - 0.015 * np.arange(len(reference))[:, None]).argmin(axis=1)
        pairs.append([f0_hz[nearest], reference])
    found, true = np.concatenate(pairs, axis=1)
    both = (found > 0) & (true > 0)
    gross = both & (np.abs(found - true) > 0.2 * true)
    return float(np.mean(gross | ((found > 0) != (true > 0)))), float(gross.sum() / both.sum())
