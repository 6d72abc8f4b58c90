"""The `dtw` recipe: stored examples, matched by dynamic time warping on the one trellis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from tonalasr.hmm.graph import Graph, GraphBuilder
from tonalasr.hmm.trellis import Trellis
from tonalasr.progress import Progress, tracked
from tonalasr.recognition.baselines.baseline import OFFSET_SHARES, Baseline
from tonalasr.recognition.baselines.sounds import feature_scale, squared_distances
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.recogniser import Arrays
from tonalasr.recognition.vowel_hmms import Examples

MOST_TEMPLATES = 2000
"""In all, unless the labels alone are more. It bounds a model's size and the time of an answer."""
STEP_COST = 0.2
"""For holding or skipping a frame of a template, where a frame's distance is about 1."""
_NEARNESS = 15.0  # how fast a template's vote fades with its distance


def _averaged(sequence: np.ndarray, count: int) -> np.ndarray:
    """(count, features) means over equal shares of the sequence's time."""
    edges = np.linspace(0, len(sequence), count + 1)
    covered = np.clip(edges[:, None] - np.arange(len(sequence)), 0, 1)
    return np.diff(covered, axis=0) @ sequence * (count / len(sequence))


def _allowance(labels: int, recipe: Recipe) -> int:
    """Templates for each label."""
    return max(1, min(recipe.templates.most, MOST_TEMPLATES // labels))


@dataclass(frozen=True, eq=False)
class _Group:
    """One label's (templates, frames, features) `shapes`, and the log of the frames that each had."""

    shapes: np.ndarray
    log_lengths: np.ndarray

    @classmethod
    def of(cls, sequences: Sequence[np.ndarray], scale: np.ndarray, recipe: Recipe) -> "_Group":
        shapes = np.array([_averaged(sequence, recipe.templates.frames) * scale for sequence in sequences])
        return cls(shapes, np.log([len(sequence) for sequence in sequences]))

    def thinned(self, most: int, seed: int) -> "_Group":
        if len(self.shapes) <= most:
            return self
        from tonalasr.recognition.baselines.clustering import clusters

        members = clusters(self.shapes.reshape(len(self.shapes), -1), most, seed)
        return _Group(*(np.array([a[rows].mean(axis=0) for rows in members]) for a in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Templates:
    """(templates, frames, features) scaled `shapes`. `owners` numbers the label of each."""

    labels: tuple[str, ...]
    scale: np.ndarray
    shapes: np.ndarray
    log_lengths: np.ndarray
    owners: np.ndarray
    duration_weight: float

    @classmethod
    def _of(cls, labels: Sequence[str], scale: np.ndarray, groups: Sequence[_Group], recipe: Recipe) -> Self:
        shapes = np.concatenate([group.shapes for group in groups], dtype=np.float32)
        log_lengths = np.concatenate([group.log_lengths for group in groups])
        owners = np.repeat(np.arange(len(groups)), [len(group.shapes) for group in groups])
        return cls(tuple(labels), scale, shapes, log_lengths, owners, recipe.templates.duration_weight)

    @classmethod
    def trained(cls, examples: Examples, recipe: Recipe, stage: str, progress: Progress) -> Self:
        labels, most = sorted(examples), _allowance(len(examples), recipe)
        scale = feature_scale(sequence for label in labels for sequence in examples[label])
        groups = [
            _Group.of(examples[label], scale, recipe).thinned(most, recipe.seed)
            for label in tracked(labels, stage, progress)
        ]
        return cls._of(labels, scale, groups, recipe)

    @classmethod
    def from_arrays(cls, labels: tuple[str, ...], arrays: Arrays, recipe: Recipe) -> Self:
        scale, shapes, log_lengths, owners = (arrays[name] for name in _ARRAYS)
        count = len(owners)
        expected = (count, recipe.templates.frames, len(scale)), (count,), (count,)
        if (shapes.shape, log_lengths.shape, owners.shape) != expected:
            raise ValueError("its templates' arrays disagree in shape")
        if owners.dtype.kind != "i" or not np.array_equal(np.unique(owners), np.arange(len(labels))):
            raise ValueError("its templates do not match its labels")
        if count > len(labels) * _allowance(len(labels), recipe):
            raise ValueError("it has more templates than its recipe allows")
        return cls(labels, scale, shapes, log_lengths, owners, recipe.templates.duration_weight)

    def arrays(self) -> Arrays:
        return {name: getattr(self, name) for name in _ARRAYS}

    @cached_property
    def _graph(self) -> Graph:
        """A state for each frame of each template. A step holds it, takes the next or skips one."""
        builder, frames = GraphBuilder(), self.shapes.shape[1]
        steps = np.eye(frames, k=1) + np.exp(-STEP_COST) * (np.eye(frames) + np.eye(frames, k=2))
        for _ in self.shapes:
            builder.add_dense(np.eye(frames)[0], steps, np.eye(frames)[-1], first_column=len(builder))
        return builder.build()

    @cached_property
    def _frames(self) -> np.ndarray:
        return self.shapes.reshape(-1, len(self.scale)).astype(float)

    def distances(self, shape: np.ndarray) -> np.ndarray:
        """(templates,) mean cost of a frame on the best path from a scaled (frames, features) `shape`."""
        endings = Trellis(self._graph, -np.sqrt(squared_distances(shape, self._frames))).endings
        return -endings[len(shape) - 1 :: len(shape)] / len(shape)

    def scores(self, sequence: np.ndarray) -> np.ndarray:
        """The log of the mean vote of each label's templates."""
        costs = self.distances(_averaged(sequence, self.shapes.shape[1]) * self.scale)
        costs += self.duration_weight * np.abs(self.log_lengths - np.log(len(sequence)))
        votes = np.exp(-np.minimum(_NEARNESS * (costs - costs.min()), 500))
        return np.log(np.bincount(self.owners, votes) / np.bincount(self.owners))

    def adaptations(self, examples: Examples, recipe: Recipe) -> list[Self]:
        """Every template moves along the voice's mean offset.

        The examples become templates too, but only if each label has one: a voice is nearer to itself than
        to anyone else, so a label without would lose to those with.
        """
        said = {self.labels.index(k): _Group.of(own, self.scale, recipe) for k, own in examples.items()}
        gaps = [group.shapes - self.shapes[self.owners == k].mean(axis=0) for k, group in said.items()]
        offset = np.concatenate(gaps).mean(axis=(0, 1)).astype(np.float32)
        moved = [replace(self, shapes=self.shapes + share * offset) for share in OFFSET_SHARES]
        return moved if len(said) < len(self.labels) else [moved[-1]._joined(said, recipe)]

    def _joined(self, said: dict[int, _Group], recipe: Recipe) -> Self:
        """With new templates for every label, which may take half of its allowance."""
        groups, most = [], _allowance(len(self.labels), recipe)
        for number, group in said.items():
            parts = [group.thinned(max(most // 2, 1), recipe.seed)]
            if room := most - len(parts[0].shapes):
                old = self.owners == number
                parts.append(_Group(self.shapes[old], self.log_lengths[old]).thinned(room, recipe.seed))
            groups.append(
                _Group(np.concatenate([p.shapes for p in parts]), np.hstack([p.log_lengths for p in parts]))
            )
        return self._of([self.labels[number] for number in said], self.scale, groups, recipe)


_ARRAYS = ("scale", "shapes", "log_lengths", "owners")


class Dtw(Baseline):
    matcher = Templates
    vowel_sharpness, tone_sharpness = 0.85, 0.45

    @classmethod
    def _warp(cls, recipe: Recipe) -> float:
        return recipe.templates.warp
