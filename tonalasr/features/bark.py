"""Critical band intensities (CBI) of the linear-prediction envelope, and their DCT (thesis §4.1)."""

from functools import cache

import numpy as np

from tonalasr.features.cepstra import dct_matrix
from tonalasr.features.frames import squared_magnitudes
from tonalasr.features.prediction import autocorrelation, levinson

EDGES_HZ = (
    *(0, 100, 200, 300, 400, 510, 630, 770, 920, 1080),
    *(1270, 1480, 1720, 2000, 2320, 2700, 3150, 3700, 4400),
)
BANDS = len(EDGES_HZ) - 1
_ENVELOPE_POINTS = 512


@cache
def _band_matrix(rate: int) -> np.ndarray:
    """(bins, 18) share of each bin that lies in each critical band, up to the last bin that does."""
    step_hz = rate / _ENVELOPE_POINTS
    centres_hz = np.arange(_ENVELOPE_POINTS // 2 + 1)[:, None] * step_hz
    edges_hz = np.array(EDGES_HZ)
    overlap_hz = np.minimum(centres_hz + step_hz / 2, edges_hz[1:]) - np.maximum(
        centres_hz - step_hz / 2, edges_hz[:-1]
    )
    return (np.maximum(overlap_hz, 0) / step_hz).astype(np.float32)[overlap_hz.max(axis=1) > 0]


@cache
def _dft(terms: int, bins: int) -> np.ndarray:
    """(terms, 2 × bins) real and imaginary parts. For so few terms, a product is quicker than an FFT."""
    turns = np.outer(np.arange(terms), np.arange(bins)) / _ENVELOPE_POINTS
    return np.exp(-2j * np.pi * turns).astype(np.complex64).view(np.float32)


def critical_band_intensities(frames: np.ndarray, rate: int, *, order: int) -> np.ndarray:
    """(frames, 18) power of the all-pole envelope, gain included, in each critical band."""
    polynomials, gains = levinson(autocorrelation(frames, order))
    bands = _band_matrix(rate)
    inverse = squared_magnitudes(polynomials.astype(np.float32, order="C") @ _dft(order + 1, len(bands)))
    inverse += np.float32(1e-12)
    return np.divide(np.float32(1), inverse, out=inverse) @ bands * gains[:, None]


def bark_coefficients(log_bands: np.ndarray, count: int) -> np.ndarray:
    """(frames, count) DCT(log10 CBI), from natural-log intensities."""
    return log_bands @ dct_matrix(BANDS)[:, :count] / np.log(10)
