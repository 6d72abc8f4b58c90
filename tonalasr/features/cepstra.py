"""Cosine transforms across bands, and regression along time."""

from functools import cache

import numpy as np


@cache
def dct_matrix(bands: int) -> np.ndarray:
    """(bands, bands) orthonormal DCT-II: `log_bands @ matrix` has coefficient k in column k."""
    matrix = np.cos(np.pi * np.outer(np.arange(bands) + 0.5, np.arange(bands)) / bands) * np.sqrt(2 / bands)
    matrix[:, 0] /= np.sqrt(2)
    return matrix


def deltas(features: np.ndarray, *, reach: int = 2) -> np.ndarray:
    """Slope of each (frames, features) column over ±`reach` frames, edge frames repeated (eq. 3.25)."""
    count = len(features)
    padded = np.concatenate([features[:1]] * reach + [features] + [features[-1:]] * reach)
    slope = padded[reach + 1 : reach + 1 + count] - padded[reach - 1 : reach - 1 + count]
    for k in range(2, reach + 1):
        slope += k * (padded[reach + k : reach + k + count] - padded[reach - k : reach - k + count])
    return slope / (2 * sum(k * k for k in range(1, reach + 1)))
