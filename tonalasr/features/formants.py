"""The first three formants of a vowel, by linear prediction.

The method is Praat's: five resonances fitted below a ceiling. The right ceiling depends on the voice and on
the vowel, so several are tried, and the one whose tracks are smoothest and sharpest is kept. Each fit takes
its autocorrelation from the spectrum below the ceiling (selective linear prediction): no resampling.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.frames import fft_size, power_spectrum
from tonalasr.features.prediction import levinson

PLACES = (0.2, 0.5, 0.8)
"""Where formants are measured, as shares of the vowel's duration."""

CEILING_RANGE_HZ = (3000, 8000)

_STEPS = np.linspace(0.1, 0.9, 9)  # three frames around each place
_WINDOW_S = 0.05  # Gaussian, so effectively half as long
_SHORTEST_VOWEL_S = 0.02
_ORDER = 10
_EMPHASIS_FROM_HZ = 50
_CEILING_RATIOS = 1.06 ** np.arange(-3, 4)
_USUAL_F0_HZ, _USUAL_CEILING_HZ = (130, 210, 270), (4900, 5600, 6200)  # a man, a woman and a child
_JUMP_COST, _CEILING_COST = 12, 15
_LOWEST_HZ = 150
_HIGHEST_F1_SHARE, _LOWEST_F2_SHARE = 0.27, 0.09  # of the ceiling
_NO_FORMANT_WIDTH_HZ = 1500
_WIDEST_HZ = np.array([600, 700, 900])
_UNSTEADIEST = np.array([0.15, 0.12, 0.08])
_USABLE_SHARE = 0.97
_EMPTY_BAND_DB = 35


@dataclass(frozen=True, eq=False)
class VowelFormants:
    hz: np.ndarray
    """(places, 3): F1, F2 and F3 at each of `PLACES`. NaN where a formant cannot be told."""
    ceiling_hz: float


def usual_ceiling_hz(f0_hz: float | None) -> float:
    """The likeliest ceiling for a voice of this pitch; a woman's if the pitch is unknown."""
    return float(np.interp(f0_hz or _USUAL_F0_HZ[1], _USUAL_F0_HZ, _USUAL_CEILING_HZ))


def occupied_band_hz(audio: Audio) -> float:
    """How much of the spectrum holds sound. Telephone speech keeps its 4 kHz at any sample rate."""
    size = fft_size(audio.rate // 50)
    frames = audio.samples[: len(audio.samples) // size * size].reshape(-1, size)
    if not len(frames):
        return audio.rate / 2
    frames = frames[:: 1 + len(frames) // 2000]
    power = power_spectrum(frames * np.blackman(size), size).mean(axis=0)
    hz = np.fft.rfftfreq(size, 1 / audio.rate)
    reference = np.median(power[(hz >= min(2000, audio.rate / 4)) & (hz <= 3400)])
    return float(hz[np.count_nonzero(power[1:] >= reference * 10 ** (-_EMPTY_BAND_DB / 10))])


def vowel_formants(
    audio: Audio,
    start_s: float,
    end_s: float,
    *,
    f0_hz: float | None = None,
    ceiling_hz: float | None = None,
    band_hz: float | None = None,
) -> VowelFormants:
    """Measure the vowel between two times.

    `ceiling_hz` fixes the ceiling; otherwise it is sought around the usual one for the speaker's `f0_hz`.
    `band_hz` is the recording's `occupied_band_hz`, for callers that measure many vowels of it.
    """
    usual_hz = ceiling_hz or usual_ceiling_hz(f0_hz)
    band_hz = _USABLE_SHARE * (band_hz or occupied_band_hz(audio))
    if end_s - start_s < _SHORTEST_VOWEL_S or band_hz < CEILING_RANGE_HZ[0] / 2 or not len(audio.samples):
        return VowelFormants(np.full((len(PLACES), 3), np.nan), usual_hz)
    power = _spectra(audio, start_s + _STEPS * (end_s - start_s))
    ceilings_hz = [ceiling_hz] if ceiling_hz else usual_hz * _CEILING_RATIOS
    fits = [(_resonances(power, audio.rate, float(hz), band_hz), float(hz)) for hz in ceilings_hz]
    (hz, widths_hz), best_hz = min(fits, key=lambda fit: _misfit(fit[0][0], fit[0][1], fit[1] / usual_hz))
    misnumbered = (hz[:, 0] > _HIGHEST_F1_SHARE * best_hz) | (hz[:, 1] < _LOWEST_F2_SHARE * best_hz)
    hz[misnumbered] = np.nan
    return VowelFormants(_at_places(hz, widths_hz), best_hz)


def formant_tracks(audio: Audio, times_s: np.ndarray, ceiling_hz: float) -> np.ndarray:
    """(times, 3) F1, F2 and F3 under one ceiling, for drawing. NaN where there is no sharp peak."""
    band_hz = _USABLE_SHARE * occupied_band_hz(audio)
    if not (len(times_s) and len(audio.samples)) or band_hz < CEILING_RANGE_HZ[0] / 2:
        return np.full((len(times_s), 3), np.nan)
    hz, widths_hz = _resonances(_spectra(audio, times_s), audio.rate, ceiling_hz, band_hz)
    return np.where(widths_hz <= _WIDEST_HZ, hz, np.nan)


def _spectra(audio: Audio, times_s: np.ndarray) -> np.ndarray:
    """(frames, bins) power under Gaussian windows centred on `times_s`."""
    length = round(_WINDOW_S * audio.rate)
    indices = np.rint(times_s * audio.rate).astype(int)[:, None] + np.arange(length) - length // 2
    inside = (indices >= 0) & (indices < len(audio.samples))
    frames = np.take(audio.samples, indices, mode="clip").astype(np.float64) * inside
    window = np.exp(-12 * np.linspace(-1, 1, length) ** 2) - np.exp(-12)
    return power_spectrum((frames - frames.mean(axis=1, keepdims=True)) * window, fft_size(length))


@lru_cache(maxsize=256)
def _to_correlation(bins: int, order: int, top_hz: float) -> np.ndarray:
    """(bins, order + 1): pre-emphasis and the cosine transform of a spectrum that ends at `top_hz`."""
    angles = np.linspace(0, np.pi, bins)
    pole = np.exp(-np.pi * _EMPHASIS_FROM_HZ / top_hz)
    weights = 1 + pole**2 - 2 * pole * np.cos(angles)
    weights[[0, -1]] /= 2
    return np.asarray(weights[:, None] * np.cos(np.outer(angles, np.arange(order + 1))))


def _resonances(
    power: np.ndarray, rate: int, ceiling_hz: float, band_hz: float
) -> tuple[np.ndarray, np.ndarray]:
    """(frames, 3) frequencies and bandwidths. A band narrower than the ceiling holds fewer resonances."""
    bin_hz = rate / 2 / (power.shape[1] - 1)
    bins = int(min(ceiling_hz, band_hz) / bin_hz) + 1
    top_hz = (bins - 1) * bin_hz
    order = max(6, min(_ORDER, round(_ORDER * top_hz / ceiling_hz + 0.5)))
    polynomials, _ = levinson(power[:, :bins] @ _to_correlation(bins, order, top_hz))
    companions = np.tile(np.eye(order, k=-1), (len(power), 1, 1))
    companions[:, 0] = -polynomials[:, 1:]
    roots = np.linalg.eigvals(companions)
    hz = np.angle(roots) / np.pi * top_hz
    widths_hz = -np.log(np.abs(roots) + 1e-12) / np.pi * 2 * top_hz
    slopes = widths_hz > np.minimum(_NO_FORMANT_WIDTH_HZ, 2 * hz)  # these only shape the spectrum's tilt
    hz[slopes | (hz < _LOWEST_HZ) | (hz > _USABLE_SHARE * top_hz)] = np.nan
    lowest = np.argsort(hz, axis=1)[:, :3]
    return np.take_along_axis(hz, lowest, 1), np.take_along_axis(widths_hz, lowest, 1)


def _misfit(hz: np.ndarray, widths_hz: np.ndarray, ceiling_ratio: float) -> float:
    """Jumps between frames, blunt peaks and an unusual ceiling all count against a fit."""
    jumps = np.nan_to_num(np.minimum(np.abs(np.diff(np.log(hz), 2, axis=0)), 0.3), nan=0.3)
    bluntness = np.log(np.where(np.isnan(hz), _NO_FORMANT_WIDTH_HZ, widths_hz) + 100)
    return float(_JUMP_COST * jumps.mean() + bluntness.mean() + _CEILING_COST * np.log(ceiling_ratio) ** 2)


def _at_places(hz: np.ndarray, widths_hz: np.ndarray) -> np.ndarray:
    """The median of each place's three frames, if a second frame bears it out and the peak is sharp."""
    by_place = np.sort(hz.reshape(len(PLACES), 3, 3), axis=1)
    middle = by_place[:, 1]
    nearest = np.fmin(middle - by_place[:, 0], by_place[:, 2] - middle)
    widths = np.median(np.where(np.isnan(hz), np.inf, widths_hz).reshape(len(PLACES), 3, 3), axis=1)
    return np.where((nearest <= _UNSTEADIEST * middle) & (widths <= _WIDEST_HZ), middle, np.nan)
