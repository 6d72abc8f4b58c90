"""Arithmetic on log probabilities."""

import numpy as np


def log_softmax(logits: np.ndarray) -> np.ndarray:
    """Normalise the last axis to log probabilities."""
    shifted = logits - logits.max(axis=-1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))
