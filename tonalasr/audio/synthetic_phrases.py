"""Several synthetic syllables in a row, to try connected speech on."""

from collections.abc import Sequence

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.audio.synthesis import Voice, synthesize
from tonalasr.language import Syllable

EXAMPLE_PHRASES = {"th": "ขอ ซื้อ ข้าว", "lo": "ພໍ່ ຊື້ ປາ"}
"""An everyday sentence in each language, with spaces between its syllables."""

_RATE = 16000
_AUDIBLE = 0.02  # of a syllable's peak
_GAP_S = 0.03


def synthesize_phrase(
    syllables: Sequence[Syllable], language: str, voice: Voice | None = None, *, seed: int = 0
) -> Audio:
    """Say syllables with no pause between them. Each is spoken as it would be alone."""
    parts, gap = [], round(_GAP_S * _RATE)
    for at, syllable in enumerate(syllables):
        samples = synthesize(syllable, language, voice or Voice(), rate=_RATE, seed=seed + at).samples
        audible = np.flatnonzero(np.abs(samples) > _AUDIBLE * np.abs(samples).max())
        first = max(0, audible[0] - gap) if at else 0
        parts.append(samples[first : audible[-1] + gap if at < len(syllables) - 1 else None])
    return Audio(np.concatenate(parts), _RATE)
