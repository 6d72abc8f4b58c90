"""Butterworth filters, without the second that importing `scipy.signal` costs."""

from functools import cache

import numpy as np

from tonalasr.compiled import compiled_in_order


@cache
def _sections(rate: int, low_hz: float | None, high_hz: float | None, order: int) -> np.ndarray:
    """(pairs, 2, 5) biquads b0 b1 b2 a1 a2, by the bilinear transform. An odd one is paired with a wire."""
    sections = []
    for edge_hz, sign in ((low_hz, -1.0), (high_hz, 1.0)):
        if edge_hz is None or edge_hz >= rate / 2:
            continue
        angle = 2 * np.pi * edge_hz / rate
        for pair in range(order // 2):
            damping = np.sin(angle) * np.sin(np.pi * (2 * pair + 1) / (2 * order))
            gain = (1 - sign * np.cos(angle)) / 2
            row = [gain, 2 * sign * gain, gain, -2 * np.cos(angle), 1 - damping]
            sections.append(np.array(row) / (1 + damping))
    sections += [np.eye(5)[0]] * (len(sections) % 2)
    return np.array(sections).reshape(-1, 2, 5)


@compiled_in_order
def _run(pairs: np.ndarray, samples: np.ndarray) -> None:
    """Direct form I, two sections at a time, since one alone would leave the processor waiting."""
    for k in range(len(pairs)):
        b0, b1, b2, a1, a2 = pairs[k, 0, 0], pairs[k, 0, 1], pairs[k, 0, 2], pairs[k, 0, 3], pairs[k, 0, 4]
        d0, d1, d2, c1, c2 = pairs[k, 1, 0], pairs[k, 1, 1], pairs[k, 1, 2], pairs[k, 1, 3], pairs[k, 1, 4]
        x1 = x2 = y1 = y2 = z1 = z2 = 0.0
        for n in range(len(samples)):
            x = samples[n]
            # The trace of DC keeps the decay after a sound out of the slow subnormal range.
            y = 1e-20 + b2 * x2 + b1 * x1 + b0 * x - a2 * y2 - a1 * y1
            z = 1e-20 + d2 * y2 + d1 * y1 + d0 * y - c2 * z2 - c1 * z1
            x2, y2, z2 = x1, y1, z1
            x1, y1, z1 = x, y, z
            samples[n] = z


def band_pass_in_place(
    samples: np.ndarray, rate: int, low_hz: float | None, high_hz: float | None, *, order: int = 4
) -> np.ndarray:
    """`band_pass` on float32 `samples` that the caller can spare."""
    _run(_sections(rate, low_hz, high_hz, order), samples)
    return samples


def band_pass(
    samples: np.ndarray, rate: int, low_hz: float | None, high_hz: float | None, *, order: int = 4
) -> np.ndarray:
    """A float32 copy with what lies outside the edges removed. `order` is even; None leaves a side open."""
    return band_pass_in_place(np.array(samples, np.float32), rate, low_hz, high_hz, order=order)
