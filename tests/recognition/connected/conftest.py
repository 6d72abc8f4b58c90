import numpy as np
import pytest

import tonalasr
from tonalasr.audio.signal import Audio
from tonalasr.audio.synthesis import synthesize


@pytest.fixture(scope="session")
def say():
    """Synthetic syllables one after another, and when each of their recordings begins."""

    def joined(text, language="th"):
        parts = [synthesize(tonalasr.pronounce(word), language).samples for word in text.split()]
        return Audio(np.concatenate(parts), 16000), np.cumsum([0, *map(len, parts)]) / 16000

    return joined
