"""One language of a Mozilla Common Voice release: `clips/`, and tables beside it."""

import os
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


def is_common_voice(folder: str | Path) -> bool:
    there = os.path.exists  # unlike Path.exists, it never raises
    return there(Path(folder, "clips")) and any(there(Path(folder, f"{name}.tsv")) for name in _TABLES)


def common_voice_rows(folder: Path) -> list[dict[str, str]]:
    """A manifest's row for every validated clip. A speaker's split covers all of their clips."""
    clips, splits = {}, {}
    for name in _TABLES:
        for clip in _read_table(folder / f"{name}.tsv") if (folder / f"{name}.tsv").exists() else ():
            clips[clip["path"]] = clip
            splits[clip["client_id"]] = "train" if name == "validated" else name
    return [
        {
            "path": f"clips/{clip['path']}" + ("" if Path(clip["path"]).suffix else ".mp3"),
            "speaker": clip["client_id"][:16],
            "language": clip.get("locale") or language_of(clip["sentence"]) or folder.name,
            "split": splits[clip["client_id"]],
            "text": clip["sentence"].strip(),
            "age": clip.get("age", ""),
            "gender": clip.get("gender", ""),
            "accents": clip.get("accents", clip.get("accent", "")),
            "source": "Common Voice",
        }
        for clip in clips.values()
    ]
