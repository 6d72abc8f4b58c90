"""Finding the recordings and annotations of a folder to import, and which belongs to which."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath

from tonalasr.audio.files import find_audio
from tonalasr.corpus.formats.metadata import METADATA_NAMES
from tonalasr.corpus.formats.transcripts import is_audacity, is_htk
from tonalasr.corpus.manifest import MANIFEST_NAME
from tonalasr.errors import CorpusError

SUFFIXES = {
    "textgrid": (".textgrid",),
    "elan": (".eaf",),
    "mlf": (".mlf",),
    "htk": (".lab", ".rec"),
    "subtitles": (".srt", ".vtt"),
    "audacity": (".txt",),
    "transcripts": (".txt", ".lab"),
}
"""The formats of files beside recordings. Where a recording has several, the first one here is used."""


@dataclass
class SourceFiles:
    """The files of a source. What cannot be used is noted in `problems`, and the rest is still read."""

    path: Path
    audio: Path | None = None
    is_left_out: Callable[[Path], bool] = field(default=lambda path: False)
    """True of what is no part of the source, such as the corpus that is being made inside it."""
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """What was guessed, and the files that hold nothing to import."""
    _used: set[Path] = field(default_factory=set)

    @cached_property
    def folder(self) -> Path:
        return self.path if self.path.is_dir() else self.path.parent

    @cached_property
    def recordings(self) -> list[Path]:
        return [path for path in find_audio(self.audio or self.folder) if not self.is_left_out(path)]

    @cached_property
    def _files(self) -> list[Path]:
        found = [self.path] if self.path.is_file() else []
        for parent, folders, names in os.walk(self.path):
            folders[:] = [name for name in folders if not name.startswith(".") and name != "__MACOSX"]
            found += [Path(parent, name) for name in names if not name.startswith(".")]
        return sorted(path for path in found if not self.is_left_out(path))

    def _format_of(self, path: Path) -> str | None:
        """Which of `SUFFIXES` a file is. Text that is beside no recording is only a README or a licence."""
        suffix = path.suffix.lower()
        try:
            if suffix == ".lab" and not is_htk(path):
                return "transcripts"
            if suffix == ".txt" and not is_audacity(path):
                return "transcripts" if self._beside(path) else None
        except CorpusError:
            if not self._beside(path):
                return None
        return next((name for name, suffixes in SUFFIXES.items() if suffix in suffixes), None)

    @cached_property
    def _annotations(self) -> list[tuple[Path, str]]:
        found = [(path, name) for path in self._files if (name := self._format_of(path))]
        return sorted(found, key=lambda pair: list(SUFFIXES).index(pair[1]))

    def _metadata_files(self) -> list[Path]:
        return [path for path in self._files if path.name.lower() in METADATA_NAMES]

    def _is_asked_for(self, path: Path, format: str) -> bool:
        is_stray = path.suffix.lower() == ".txt" and self._format_of(path) is None
        return path == self.path or (path.suffix.lower() in SUFFIXES[format] and not is_stray)

    def _name_the_rest(self, imported: set[Path], *, is_beside: bool) -> None:
        recordings = set(self.recordings)
        for path in (path for path in self._files if path not in imported and path not in self._used):
            if path in recordings and is_beside:
                self.problems.append(f"{path}: it has no transcript or labels beside it, so it makes no clip")
            elif path in recordings:
                self.warnings.append(f"{path}: no row names this recording, so it makes no clip")
            elif path.name != MANIFEST_NAME:
                self.warnings.append(f"{path}: not used, as it is not a recording or its labels")

    @cached_property
    def _by_stem(self) -> dict[str, list[Path]]:
        index = defaultdict(list)
        for path in self.recordings:
            index[_folded(path.stem)].append(path)
        return index

    def _alike(self, name: Path | PurePosixPath) -> list[Path]:
        """The recordings that a file is named after, also as in a_labels.txt, a.wav.txt and a.th.srt."""
        stem = _folded(name.stem)
        return self._by_stem.get(stem) or self._by_stem.get(
            re.sub(r"[ _.-]labels?$|\.[a-z][\w-]{1,5}$", "", stem), []
        )

    def _beside(self, annotation: Path) -> bool:
        return bool(self._alike(annotation))

    def _recording(self, name: Path | PurePosixPath, where: object) -> Path:
        """The recording with this stem; of several, the one whose folders are most like those of `name`."""
        alike = self._alike(name)

        def likeness(path: Path) -> tuple[bool, int]:
            return path.parent == name.parent, len(set(path.parent.parts) & set(name.parent.parts))

        best = max(map(likeness, alike), default=None)
        nearest = [path for path in alike if likeness(path) == best]
        if not nearest:
            raise CorpusError(f"{where}: no recording is named {name.stem}; put it beside, or give --audio")
        if len({path.parent for path in nearest}) > 1:
            raise CorpusError(f"{where}: both {nearest[0]} and {nearest[-1]} could be its recording")
        chosen = min(nearest, key=lambda path: path.suffix.lower() not in (".wav", ".flac"))
        self.warnings += [
            f"{path}: not used, as {chosen.name} has the same name" for path in nearest if path != chosen
        ]
        return chosen


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
