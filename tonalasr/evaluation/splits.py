"""Splits in which no speaker is on both sides."""

import random
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from tonalasr.corpus import Clip
from tonalasr.errors import CorpusError
from tonalasr.language import vowel_class


@dataclass(frozen=True)
class Split:
    train: tuple[Clip, ...]
    test: tuple[Clip, ...]


def holding_out(clips: Sequence[Clip], speakers: Collection[str]) -> Split:
    """Test on `speakers` and train on everyone else."""
    return Split(
        tuple(clip for clip in clips if clip.speaker not in speakers),
        tuple(clip for clip in clips if clip.speaker in speakers),
    )


def speaker_folds(clips: Sequence[Clip], folds: int | None = None, *, seed: int = 0) -> list[Split]:
    """Each speaker is tested in one of `folds` splits. None leaves out one speaker at a time."""
    speakers = sorted({clip.speaker for clip in clips})
    if len(speakers) < 2:
        raise CorpusError("a split by speaker needs at least two speakers; fill in the `speaker` column")
    if folds is None or folds >= len(speakers):
        return [holding_out(clips, {speaker}) for speaker in speakers]
    if folds < 2:
        raise CorpusError(f"a cross-validation needs at least 2 folds, not {folds}")
    random.Random(seed).shuffle(speakers)
    return [holding_out(clips, set(speakers[fold::folds])) for fold in range(folds)]


def drawn_examples(clips: Sequence[Clip], count: int, *, seed: int = 0, draw: int = 0) -> tuple[Clip, ...]:
    """`count` clips of each vowel class or label, or all that it has, in their own order.

    With one `seed` and `draw`, a larger count holds the clips of every smaller one.
    """
    classes: dict[str, list[int]] = {}
    for number, clip in enumerate(clips):
        if clip.vowel:
            classes.setdefault(vowel_class(clip.vowel, clip.coda or "", clip.language), []).append(number)
    for label, numbers in classes.items():
        random.Random(ascii((seed, draw, label))).shuffle(numbers)
    return tuple(clips[k] for k in sorted(k for numbers in classes.values() for k in numbers[:count]))


def fixed_split(clips: Sequence[Clip]) -> Split | None:
    """The manifest's own `train` and `test`; None unless it has both."""
    train, test = (tuple(clip for clip in clips if clip.split == name) for name in ("train", "test"))
    return Split(train, test) if train and test else None
