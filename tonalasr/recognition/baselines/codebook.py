"""The `vq` recipe: each frame becomes its nearest codeword, and a discrete HMM a label scores the string."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from tonalasr.hmm.graph import Graph, GraphBuilder
from tonalasr.hmm.model import stretched
from tonalasr.hmm.trellis import Trellis
from tonalasr.progress import Progress, tracked
from tonalasr.recognition.baselines.baseline import OFFSET_SHARES, Baseline
from tonalasr.recognition.baselines.sounds import feature_scale, squared_distances
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.recogniser import Arrays
from tonalasr.recognition.vowel_hmms import Examples

_ARRAYS = ("scale", "codewords", "stays", "emissions")


def _symbols(frames: np.ndarray, codewords: np.ndarray) -> np.ndarray:
    return squared_distances(frames, codewords).argmin(axis=1)


@dataclass(frozen=True, eq=False)
class DiscreteHmms:
    """Left-to-right models over (codewords, features) scaled `codewords`, which must end in their last state.

    The probabilities are (labels, states) `stays` and (labels, states, codewords) `emissions`.
    """

    labels: tuple[str, ...]
    scale: np.ndarray
    codewords: np.ndarray
    stays: np.ndarray
    emissions: np.ndarray

    @classmethod
    def trained(cls, examples: Examples, recipe: Recipe, stage: str, progress: Progress) -> Self:
        from tonalasr.recognition.baselines.codebook_training import (
            neighbourhoods,
            train_codewords,
            train_one,
        )

        config, labels = recipe.codebook, sorted(examples)
        sequences = [sequence for label in labels for sequence in examples[label]]
        scale = feature_scale(sequences)
        progress(stage, 0, len(labels))
        codewords = train_codewords(np.concatenate(sequences) * scale, config.size, recipe.seed)
        neighbours, models = neighbourhoods(codewords), []
        for label in tracked(labels, stage, progress):
            strings = [_symbols(stretched(s, config.states) * scale, codewords) for s in examples[label]]
            models.append(train_one(strings, neighbours, config))
        stays, emissions = zip(*models, strict=True)
        return cls(tuple(labels), scale, codewords, np.array(stays), np.array(emissions, np.float32))

    @classmethod
    def from_arrays(cls, labels: tuple[str, ...], arrays: Arrays, recipe: Recipe) -> Self:
        scale, codewords, stays, emissions = (arrays[name].astype(float) for name in _ARRAYS)
        size, models = len(codewords), (len(labels), recipe.codebook.states)
        if (codewords.shape, stays.shape, emissions.shape) != ((size, len(scale)), models, (*models, size)):
            raise ValueError("its codebook and its HMMs disagree in shape")
        if not 0 < size <= recipe.codebook.size:
            raise ValueError("its codebook is not of its recipe's size")
        is_whole = np.allclose(emissions.sum(axis=2), 1, atol=1e-3)
        if not (is_whole and emissions.min() > 1e-30 and stays.min() > 0 and stays.max() < 1):
            raise ValueError("its HMMs hold impossible probabilities")
        return cls(labels, scale, codewords, stays, emissions.astype(np.float32))

    def arrays(self) -> Arrays:
        return {name: getattr(self, name) for name in _ARRAYS}

    @cached_property
    def _graph(self) -> Graph:
        builder, corners = GraphBuilder(), np.eye(self.stays.shape[1])[[0, -1]]
        for stay in self.stays:
            moves = np.diag(stay) + np.diag(1 - stay[:-1], 1)
            builder.add_dense(corners[0], moves, corners[1] * (1 - stay), first_column=len(builder))
        return builder.build()

    @cached_property
    def _log_emissions(self) -> np.ndarray:
        """(codewords, all states)."""
        return np.log(self.emissions.reshape(self.stays.size, -1).T, dtype=float, order="C")

    def _scaled(self, sequence: np.ndarray) -> np.ndarray:
        return stretched(sequence, self.stays.shape[1]) * self.scale

    def scores(self, sequence: np.ndarray) -> np.ndarray:
        """The log likelihood over all paths, for a frame."""
        symbols = _symbols(self._scaled(sequence), self.codewords)
        endings = Trellis(self._graph, self._log_emissions[symbols], add_paths=True).endings
        return endings.reshape(self.stays.shape)[:, -1] / len(symbols)

    def adaptations(self, examples: Examples, recipe: Recipe) -> list[Self]:
        """The codebook moves along the mean gap between the voice's frames and what their states expect."""
        expected, gaps = self.emissions.reshape(self.stays.size, -1) @ self.codewords, []
        for label, sequences in examples.items():
            last = (self.labels.index(label) + 1) * self.stays.shape[1] - 1
            for frames in map(self._scaled, sequences):
                trellis = Trellis(self._graph, self._log_emissions[_symbols(frames, self.codewords)])
                gaps.append(frames - expected[trellis.path_to(last)])
        offset = np.concatenate(gaps).mean(axis=0)
        return [replace(self, codewords=self.codewords + share * offset) for share in OFFSET_SHARES]


class Vq(Baseline):
    matcher = DiscreteHmms
    vowel_sharpness, tone_sharpness = 1.35, 1.4
