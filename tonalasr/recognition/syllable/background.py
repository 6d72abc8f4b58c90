"""Telling a recording's steady background from its speech, with no model."""

import numpy as np

from tonalasr.features.filterbank import FLOOR_DB, Analysis


def is_background(analysis: Analysis) -> np.ndarray:
    """(frames,) whether a frame is weak and no different from the recording's quietest."""
    level_db, bands_db = analysis.level_db(), analysis.bands_db()
    heard = np.flatnonzero(level_db > FLOOR_DB + 1)
    if len(heard) == 0:
        return np.ones(len(analysis), bool)
    quietest = heard[np.argsort(level_db[heard])[: len(heard) // 6 + 1]]
    over_db = np.maximum(bands_db - np.maximum(bands_db[quietest].mean(axis=0), -42), 0).mean(axis=1)
    return (over_db < 4) & (level_db < np.where(analysis.f0_hz > 0, -32, -15))
