"""One language of a Mozilla Common Voice release: `clips/`, and tables beside it."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tonalasr.corpus.text import read_lines
from tonalasr.errors import CorpusError
from tonalasr.language import language_of

_TABLES = ("validated", "train", "dev", "test")


def _read_table(path: Path) -> list[dict[str, str]]:
    """The rows of a release's table. A quote in a sentence is plain text, so this is not CSV."""
    header, *rows = [line.split("\t") for _, line in read_lines(path)] or [[]]
    if not {"client_id", "path", "sentence"} <= set(header):
        raise CorpusError(f"{path}: not a Common Voice table, which has client_id, path and sentence")
    return [dict(zip(header, row + [""] * len(header), strict=False)) for row in rows]


def common_voice_tables(folder: Path) -> list[Path]:
    """Those of clips that listeners have validated."""
    return [path for name in _TABLES if os.path.isfile(path := folder / f"{name}.tsv")]  # noqa: PTH113


def is_common_voice_table(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return b"client_id" in file.read(400).replace(b"\0", b"")
    return False


def is_common_voice(folder: str | Path) -> bool:
    has_clips = os.path.isdir(Path(folder, "clips"))  # noqa: PTH112 - unlike Path.is_dir, it never raises
    return has_clips and any(map(is_common_voice_table, common_voice_tables(Path(folder))))


def common_voice_rows(folder: Path, tables: Sequence[Path] = ()) -> list[dict[str, str]]:
    """A manifest's row for every validated clip. A speaker's split covers all of their clips."""
    clips, splits = {}, {}
    for table in tables or common_voice_tables(folder):
        name = table.stem if table.stem in _TABLES else ""
        for clip in _read_table(table):
            clips[clip["path"]] = clip
            splits[clip["client_id"]] = "train" if name == "validated" else name
    return [
        {
            "path": f"clips/{clip['path']}" + ("" if Path(clip["path"]).suffix else ".mp3"),
            "speaker": clip["client_id"][:16],
            "language": clip.get("locale") or language_of(clip["sentence"]) or "",
            "split": splits[clip["client_id"]],
            "text": clip["sentence"].strip(),
            "age": clip.get("age", ""),
            "gender": clip.get("gender", ""),
            "accents": clip.get("accents", clip.get("accent", "")),
            "source": "Common Voice",
        }
        for clip in clips.values()
    ]
