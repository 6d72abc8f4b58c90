"""Training the `vq` recipe: k-means makes the codebook, and hmmlearn fits the discrete HMMs."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from hmmlearn.hmm import CategoricalHMM

from tonalasr.hmm.network import log_softmax
from tonalasr.hmm.training import LEAST_TRANSITION
from tonalasr.recognition.baselines.clustering import clusters
from tonalasr.recognition.baselines.config import CodebookConfig
from tonalasr.recognition.baselines.sounds import squared_distances

_MOST_FRAMES = 20_000  # that k-means sees
_FRAMES_A_CODEWORD = 4
_REACH = 0.15  # of a neighbourhood, as a share of the mean squared distance between codewords
_FLOOR = 0.003  # the share of each state's probability that is spread over all codewords


def train_codewords(frames: np.ndarray, size: int, seed: int) -> np.ndarray:
    """(codewords, features) for (frames, features): at most `size`, and fewer if the frames are few."""
    frames = frames[np.random.default_rng(seed).permutation(len(frames))[:_MOST_FRAMES]]
    members = clusters(frames, max(min(size, len(frames) // _FRAMES_A_CODEWORD), 1), seed)
    return np.array([frames[rows].mean(axis=0) for rows in members])


def neighbourhoods(codewords: np.ndarray) -> np.ndarray:
    """(codewords, codewords): row k shares out a sighting of codeword k among those near it."""
    distances = squared_distances(codewords, codewords)
    return np.exp(log_softmax(-distances / max(_REACH * distances.mean(), 1e-12)))


@contextmanager
def _unwarned() -> Iterator[None]:
    """hmmlearn logs a warning where the parameters outnumber the frames, which the smoothing answers."""

    def is_error(record: logging.LogRecord) -> bool:
        return record.levelno >= logging.ERROR

    logger = logging.getLogger("hmmlearn.base")
    logger.addFilter(is_error)
    try:
        yield
    finally:
        logger.removeFilter(is_error)


def _uniform_start(strings: Sequence[np.ndarray], states: int, size: int) -> CategoricalHMM:
    """A left-to-right model from equal segments.

    hmmlearn cannot force the last state, so one more follows it, which alone emits the symbol `size`.
    """
    counts = np.zeros((states + 1, size + 1))
    for string in strings:
        np.add.at(counts, (np.arange(len(string)) * states // len(string), string), 1)
    counts[:-1, :-1] += 0.1 * counts.mean(axis=0)[:-1]  # so that a codeword can change state
    counts[-1, -1] = 1
    leave = min(states * len(strings) / sum(map(len, strings)), 0.9)
    model = CategoricalHMM(
        states + 1, n_features=size + 1, params="te", init_params="", n_iter=1, implementation="scaling"
    )
    model.startprob_ = np.eye(states + 1)[0]
    model.transmat_ = np.diag([*[1 - leave] * states, 1]) + leave * np.eye(states + 1, k=1)
    model.emissionprob_ = counts / counts.sum(axis=1, keepdims=True)
    return model


def train_one(
    strings: Sequence[np.ndarray], neighbours: np.ndarray, config: CodebookConfig
) -> tuple[np.ndarray, np.ndarray]:
    """One label's (states,) stays and (states, codewords) emissions. No string is shorter than the states."""
    size = len(neighbours)
    model = _uniform_start(strings, config.states, size)
    symbols = np.concatenate([np.append(string, [size, size]) for string in strings])
    with _unwarned():
        for _ in range(config.iterations):
            model.fit(symbols[:, None], [len(string) + 2 for string in strings])
    stays = np.diag(model.transmat_)[:-1]
    seen = model.emissionprob_[:-1, :-1]
    frames = len(strings) / (1 - stays[:, None])
    smoothed = (frames * seen + config.smoothing * seen @ neighbours) / (frames + config.smoothing)
    # One example must not fix how long each state lasts.
    stays = (len(strings) * stays + stays.mean()) / (len(strings) + 1)
    return stays.clip(LEAST_TRANSITION, 1 - LEAST_TRANSITION), (1 - _FLOOR) * smoothed + _FLOOR / size
