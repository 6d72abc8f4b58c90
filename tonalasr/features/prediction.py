"""Linear prediction by the autocorrelation method."""

import numpy as np

from tonalasr.compiled import compiled

_LAGS = 4  # are summed in one pass
_STRIDE = 32  # rows are padded to a multiple of this, so that no sum ends in a slow, unvectorised tail


@compiled
def _correlate(frames: np.ndarray, span: int, row: np.ndarray, result: np.ndarray) -> None:
    one, two, three = np.uintp(1), np.uintp(2), np.uintp(3)
    for t in range(len(frames)):
        for n in range(frames.shape[1]):
            row[n] = frames[t, n]
        for lag in range(0, result.shape[1], _LAGS):
            first = second = third = fourth = 0.0
            for n in range(span):
                later = np.uintp(n + lag)
                first += row[n] * row[later]
                second += row[n] * row[later + one]
                third += row[n] * row[later + two]
                fourth += row[n] * row[later + three]
            result[t, lag], result[t, lag + 1] = first, second
            result[t, lag + 2], result[t, lag + 3] = third, fourth


def autocorrelation(frames: np.ndarray, order: int) -> np.ndarray:
    """(frames, order + 1) autocorrelation of each frame at lags 0 to `order`."""
    span, lags = -(-frames.shape[1] // _STRIDE) * _STRIDE, (order // _LAGS + 1) * _LAGS
    result = np.empty((len(frames), lags))
    _correlate(frames, span, np.zeros(span + lags), result)
    return result[:, : order + 1]


@compiled
def _solve(r: np.ndarray, a: np.ndarray, error: np.ndarray, reflection: np.ndarray, live: np.ndarray) -> None:
    """Each step is taken for all frames at once, so `r` and `a` are (order + 1, frames)."""
    for m in range(1, len(r)):
        for j in range(m):
            back = np.uintp(m - j)
            for t in range(len(error)):
                reflection[t] = (reflection[t] if j else 0.0) + a[j, t] * r[back, t]
        for t in range(len(error)):
            value = -reflection[t] / error[t]
            live[t] = live[t] if abs(value) < 1 else 0.0  # an unstable frame keeps the order that it has
            reflection[t] = value if live[t] else 0.0
            error[t] *= 1 - reflection[t] * reflection[t]
        for j in range(m // 2 + 1):
            back = np.uintp(m - j)
            for t in range(len(error)):
                low, high = a[j, t], a[back, t]
                a[j, t], a[back, t] = low + reflection[t] * high, high + reflection[t] * low


def levinson(correlation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The (frames, order + 1) polynomials A(z), each starting with 1, and (frames,) residual energies."""
    by_lag = np.ascontiguousarray(correlation.T, np.float64)
    polynomials = np.zeros(by_lag.shape)
    polynomials[0] = 1
    errors = by_lag[0] * (1 + 1e-9) + 1e-30  # a trace of white noise keeps a pure tone or silence solvable
    _solve(by_lag, polynomials, errors, np.empty(len(errors)), polynomials[0].copy())
    return polynomials.T, errors


@compiled
def _recur(a: np.ndarray, cepstra: np.ndarray) -> None:
    for n in range(1, len(cepstra)):
        for k in range(1, n + 1):
            share, back = (n - k) / n if k < n else 1.0, np.uintp(n - k)
            for t in range(a.shape[1]):
                cepstra[n, t] -= share * a[k, t] * cepstra[back, t]


def all_pole_cepstra(polynomials: np.ndarray, count: int) -> np.ndarray:
    """(frames, count) cepstra c1, c2, ... of 1 / A(z)."""
    a = np.zeros((count + 1, len(polynomials)))
    a[: polynomials.shape[1]] = polynomials.T[: count + 1]
    cepstra = np.zeros_like(a)
    cepstra[0] = 1  # so that the recursion takes in each a[n] itself
    _recur(a, cepstra)
    return cepstra[1:].T
