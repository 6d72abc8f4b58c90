"""Putting a new manifest, a take or a copy of a recording into a corpus folder."""

import os
import re
from collections.abc import Container, Mapping
from pathlib import Path

from tonalasr.audio.files import read_audio, write_audio
from tonalasr.audio.signal import Audio
from tonalasr.corpus.manifest import MANIFEST_NAME, find_manifest
from tonalasr.corpus.names import folder_within, path_cell, safe_name, unused_path
from tonalasr.corpus.tables import write_table
from tonalasr.errors import CorpusError
from tonalasr.storage import storage_errors, write_atomically

EARLIER_TAKES = "earlier_takes"
"""The column in which a retake lists the files that it replaced, parted by `|`."""

TAKE_FAULTS = "take_faults"
"""The column that lists what was wrong with a take, so that the warning outlasts the moment."""

CUT_SHORT, NOT_THE_PROMPT = "cut-short", "not-the-prompt"
SPOILING_FAULTS = {
    CUT_SHORT: "the take was cut short",
    NOT_THE_PROMPT: "the take does not sound like its prompt",
}

_FIRST_COLUMNS = ("path", "speaker", "language", "text", "onset", "vowel", "coda", "tone")
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def spoiling_faults(cells: Mapping[str, str]) -> list[str]:
    """Those of a take's faults by which it may not hold what its labels say."""
    return [fault for fault in cells.get(TAKE_FAULTS, "").split() if fault in SPOILING_FAULTS]


def earlier_takes(cells: Mapping[str, str]) -> list[str]:
    return [cell for cell in cells.get(EARLIER_TAKES, "").split("|") if cell]


def create_manifest(location: Path) -> Path:
    """The manifest that is at `location`, or a new and empty one there."""
    try:
        return find_manifest(location)
    except CorpusError:
        is_table = location.suffix.lower() in _TABLE_SUFFIXES and not os.path.isdir(location)  # noqa: PTH112
        write_table(location if is_table else location / MANIFEST_NAME, _FIRST_COLUMNS, [])
        return find_manifest(location)


def write_take(root: Path, cells: Mapping[str, str], audio: Audio, taken: Container[str]) -> str:
    """Write `speaker/text.wav` under a name that is free, and give its `path` cell."""
    stem = safe_name(cells.get("text") or cells.get("vowel", ""), "take")
    path = _free_path(root, cells, stem, ".wav", taken)
    write_audio(path, audio)
    return path_cell(path, root)


def copy_in(root: Path, cells: Mapping[str, str], source: Path, taken: Container[str]) -> str:
    """The `path` cell of a recording, which is first copied to its speaker's folder if it is outside."""
    read_audio(source, end_s=0.1)
    source = source.parent.resolve() / source.name
    if source.is_relative_to(root):
        return path_cell(source, root)
    path = _free_path(root, cells, safe_name(source.stem, "recording"), copy_suffix(source), taken)
    copy_file(source, path)
    return path_cell(path, root)


def copy_suffix(source: Path) -> str:
    return source.suffix.lower() if re.fullmatch(r"\.[A-Za-z0-9]{1,5}", source.suffix) else ""


def copy_file(source: Path, target: Path) -> None:
    with storage_errors(target):
        write_atomically(target, source.read_bytes())


def _free_path(root: Path, cells: Mapping[str, str], stem: str, suffix: str, taken: Container[str]) -> Path:
    return unused_path(folder_within(root, safe_name(cells.get("speaker", ""), "audio")), stem, suffix, taken)
