"""The clips of one corpus or several, by split."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tonalasr.corpus import Clip, Corpus, read_corpus
from tonalasr.corpus.formats.common_voice import common_voice_rows, is_common_voice
from tonalasr.corpus.manifest import find_manifest, make_clip, row_language
from tonalasr.errors import CorpusError

Source = str | Path | Corpus | Clip
Sources = Source | Sequence[Source]


def _corpus_at(location: str | Path) -> Corpus:
    """A Common Voice folder that has no manifest is taken as it comes."""
    try:
        find_manifest(location)
    except CorpusError:
        if not is_common_voice(location):
            raise
        root = Path(location).resolve()
        rows = enumerate(common_voice_rows(root), 2)
        return Corpus(
            root, root, root.name, tuple(make_clip(row, root, k, row_language(row)) for k, row in rows)
        )
    return read_corpus(location)


def gather_clips(sources: Sources, split: str | None) -> list[Clip]:
    """The confirmed clips of corpora in `split`. Clips given one by one are taken whatever their split."""
    clips: list[Clip] = []
    for source in [sources] if isinstance(sources, Source) else sources:
        if isinstance(source, Clip):
            clips.append(source)
            continue
        corpus = source if isinstance(source, Corpus) else _corpus_at(source)
        if not corpus.clips:
            raise CorpusError(f"{corpus.manifest}: it lists no clips")
        if not (selected := corpus.select(split)):
            present = ", ".join(sorted({clip.split for clip in corpus.clips if clip.split}))
            raise CorpusError(f"{corpus.manifest}: no clip is in the split {split!r}; it has {present}")
        clips += selected
    return [clip for clip in clips if not clip.proposed]


def languages_of(clips: Sequence[Clip]) -> list[str]:
    """The clips' languages, the commonest first."""
    return [
        language for language, _ in Counter(clip.language for clip in clips if clip.language).most_common()
    ]
