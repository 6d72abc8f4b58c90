"""A network's input: a frame, its neighbours, and the style of speech."""

import numpy as np

from tonalasr.features.cepstra import dct_matrix
from tonalasr.features.filterbank import BANDS, FRAME_SIZE, SHAPE_DB

CONTEXT = np.array([-20, -13, -8, -4, -2, 0, 2, 4, 8, 13, 20])
STYLE_SIZE = 2
INPUTS = len(CONTEXT) * FRAME_SIZE + STYLE_SIZE

RIPPLES = dct_matrix(BANDS)[:, 1:9].T * np.sqrt(BANDS / 2) / SHAPE_DB / np.arange(1, 9)[:, None] ** 0.7
"""(8, bands) the shapes of an equaliser, for 1 dB each: a tilt, a bow, and ever weaker, finer ripples."""


def style_flags(alone: bool, language: str) -> np.ndarray:
    """Two flags. Vowels said alone are closer than those in sentences, and Lao's closer than Thai's."""
    return 2 * np.array([alone, language == "lo"], np.float32)


def spliced(frames: np.ndarray, flags: np.ndarray) -> np.ndarray:
    """(frames, INPUTS) each frame with its context, edge frames repeated, and the `style_flags` flags."""
    rows = np.clip(np.arange(len(frames))[:, None] + CONTEXT, 0, len(frames) - 1)
    inputs = np.empty((len(frames), INPUTS), np.float32)
    inputs[:, :-STYLE_SIZE] = frames.astype(np.float32, copy=False)[rows].reshape(len(frames), -1)
    inputs[:, -STYLE_SIZE:] = flags
    return inputs
