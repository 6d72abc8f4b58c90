"""The clips that a model learns from, and an account of those it could not use."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TypeVar

from tonalasr.audio.signal import Audio
from tonalasr.corpus import Clip, Corpus, read_corpus
from tonalasr.errors import AudioError, CorpusError, ModelError
from tonalasr.parallel import ordered_map
from tonalasr.progress import Progress, tracked

T = TypeVar("T")
Source = str | Path | Corpus | Clip
Sources = Source | Sequence[Source]


def gather_clips(sources: Sources, split: str | None) -> list[Clip]:
    """The confirmed clips of corpora in `split`. Clips given one by one are taken whatever their split."""
    clips: list[Clip] = []
    for source in [sources] if isinstance(sources, Source) else sources:
        if isinstance(source, Clip):
            clips.append(source)
            continue
        corpus = source if isinstance(source, Corpus) else read_corpus(source)
        if not corpus.clips:
            raise CorpusError(f"{corpus.manifest}: it lists no clips")
        if not (selected := corpus.select(split)):
            present = ", ".join(sorted({clip.split for clip in corpus.clips if clip.split}))
            raise CorpusError(f"{corpus.manifest}: no clip is in the split {split!r}; it has {present}")
        clips += selected
    return [clip for clip in clips if not clip.proposed]


class Material:
    """Reads clips for training. A clip that fails is noted in `skipped`, and the work goes on."""

    def __init__(self, clips: Sequence[Clip]) -> None:
        self.clips = clips
        self.used: list[Clip] = []
        self.skipped: list[str] = []

    def recordings(
        self, wanted: Callable[[Clip], bool], need: str, progress: Progress
    ) -> Iterator[tuple[Clip, Audio]]:
        """Each readable clip that is `wanted`. `need` says what the others lack, as in "a vowel label"."""
        return self.analysed(wanted, need, lambda _, audio: audio, progress)

    def analysed(
        self,
        wanted: Callable[[Clip], bool],
        need: str,
        analyse: Callable[[Clip, Audio], T],
        progress: Progress,
    ) -> Iterator[tuple[Clip, T]]:
        """`recordings`, each as `analyse` leaves it. Reading and `analyse` run on all cores."""

        def attempt(clip: Clip) -> tuple[T] | str:
            if not wanted(clip):
                return f"{clip.path}: {clip.problems[0] if clip.problems else f'it lacks {need}'}"
            try:
                audio = clip.load()
            except AudioError as error:
                return str(error)
            return (analyse(clip, audio),)

        with closing(ordered_map(attempt, self.clips)) as outcomes:
            for clip in tracked(self.clips, "Reading clips", progress):
                if isinstance(outcome := next(outcomes), str):
                    self.skipped.append(outcome)
                else:
                    self.used.append(clip)
                    yield clip, outcome[0]
        if not self.used:
            cause = self.skipped[0] if self.skipped else "none has confirmed labels"
            raise ModelError(f"no clip can be used; {cause}")

    def skip(self, clip: Clip, cause: str) -> None:
        """Take back the clip that was given last."""
        self.used.pop()
        self.skipped.append(f"{clip.path}: {cause}")
