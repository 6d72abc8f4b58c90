"""Synthetic pitch contours of each Lao tone as it is said alone, for training.

Some Lao tones have only one speaker in the recordings. These contours, drawn within model-made ranges
around the textbook shapes and the training speakers', stand in for the voices that are missing.
"""

import numpy as np

# Semitones from the middle of the voice at five evenly spaced times, and each point's spread.
# A tone has several shapes where speakers differ. Short dead syllables have no time for a turn.
_Shape = tuple[tuple[float, ...], float]
_FULL: dict[str, tuple[_Shape, ...]] = {
    "mid": (((0.8, 0.4, 0.0, -0.5, -1.3), 0.25), ((1.0, 0.8, 0.7, 0.6, 0.2), 0.2)),
    "high-rising": (((0.3, 0.2, 0.7, 1.7, 3.0), 0.3), ((0.3, 0.6, 1.7, 3.0, 3.4), 0.3)),
    "low-rising": (((-1.2, -3.0, -2.8, 0.0, 3.2), 0.5), ((-1.2, -2.6, -3.0, -2.4, -0.4), 0.3)),
    "high-falling": (((2.2, 3.5, 3.2, 0.0, -4.0), 0.5), ((2.5, 3.2, 3.2, 2.0, -1.5), 0.4)),
    "low-falling": (((1.0, 0.0, -1.8, -3.8, -5.2), 0.4), ((0.0, -1.2, -2.5, -3.8, -5.0), 0.4)),
}
_SHORT: dict[str, tuple[_Shape, ...]] = {
    "mid": (((1.0, 0.6, 0.2, -0.2, -0.7), 0.25),),
    "high-rising": (((0.8, 0.9, 1.3, 2.0, 2.7), 0.3),),
}


def lao_tone_shape(tone: str, is_short: bool, points: int, rng: np.random.Generator) -> np.ndarray:
    """(points,) octaves from the middle of the voice. `is_short` marks a short dead syllable."""
    shapes = (is_short and _SHORT.get(tone)) or _FULL[tone]
    semitones, spread = shapes[rng.integers(len(shapes))]
    knots = (np.array(semitones) + rng.normal(0, spread, 5)) * np.exp(rng.normal(0, 0.25)) + rng.normal(
        0, 0.7
    )
    time = np.linspace(0, 1, points + 2) ** np.exp(rng.normal(0, 0.15))
    curve = np.convolve(np.interp(time, np.linspace(0, 1, 5), knots), np.ones(3) / 3, "valid")
    curve[:2] += rng.normal(0.2, 0.6) * np.array([1, 0.3])  # the onset's push on the pitch
    return (curve + rng.normal(0, 0.07, points)) / 12
