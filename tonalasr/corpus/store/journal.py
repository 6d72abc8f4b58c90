"""The journal: one line of JSON for each edit, and for each time that the manifest was written.

`{"changes": [[before, after, position], ...], "time": ...}` is an edit. `{"saving": digest}` comes before
the manifest is replaced and `{"saved": digest}` after, so that a crash between them can be told. The
corpus is the manifest plus the edits below its line. Older edits stay for a while, because they show what
a spreadsheet undid when it saved an outdated copy.
"""

import hashlib
import json
import os
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tonalasr.corpus.store.rows import Change
from tonalasr.errors import CorpusError
from tonalasr.storage import storage_errors, sync, write_atomically

STATE_FOLDER = ".tonalasr"

_HISTORY_BYTES = 1_000_000


class Entry(NamedTuple):
    changes: list[Change]
    time: float


class History(NamedTuple):
    entries: list[Entry]
    saves: list[int]
    """How many entries each written manifest holds."""
    digest: str
    """Of the last one."""


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


class Journal:
    def __init__(self, manifest: Path) -> None:
        self.path = manifest.parent / STATE_FOLDER / f"{manifest.name}.journal"

    def read(self, digest: str) -> History:
        """The history, given the digest of the manifest as it is now."""
        entries: list[Entry] = []
        saves, last = [], ""
        for number, line in enumerate(self._lines(), 1):
            try:
                record = json.loads(line)
                if "changes" in record:
                    entries.append(
                        Entry([_change(*item) for item in record["changes"]], float(record["time"]))
                    )
                elif "saved" in record or record["saving"] == digest:
                    saves.append(len(entries))
                    last = record.get("saved", digest)
            except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
                raise CorpusError(
                    f"{self.path}, line {number}: the journal is damaged; remove that line or the file"
                ) from error
        return History(entries, saves, last)

    def start(self, digest: str, changes: Sequence[Change]) -> None:
        """Begin anew from a manifest that was written elsewhere, with the edits that it lacks."""
        edit = _line(changes=changes, time=time.time()) if changes else b""
        write_atomically(self.path, _line(saved=digest) + edit)

    def add_edit(self, changes: Sequence[Change]) -> None:
        self._append(_line(changes=changes, time=time.time()))

    def add_saving(self, digest: str) -> None:
        self._append(_line(saving=digest))

    def add_saved(self, digest: str) -> None:
        self._append(_line(saved=digest))
        if self.path.stat().st_size > 2 * _HISTORY_BYTES:
            data = self.path.read_bytes()
            write_atomically(self.path, data[data.index(b'\n{"saved"', len(data) - _HISTORY_BYTES) + 1 :])

    def _lines(self) -> list[bytes]:
        """The finished lines. A crash may have left the start of another, which nobody was told was kept."""
        try:
            return self.path.read_bytes().split(b"\n")[:-1]
        except (FileNotFoundError, NotADirectoryError):
            return []
        except OSError as error:
            raise CorpusError(f"{self.path}: could not be read: {error.strerror}") from error

    def _append(self, line: bytes) -> None:
        with storage_errors(self.path), self.path.open("r+b", buffering=0) as file:
            end = file.seek(0, os.SEEK_END)
            file.seek(max(end - 1, 0))
            if file.read(1) != b"\n":
                end = file.seek(self.path.read_bytes().rfind(b"\n") + 1)
                file.truncate()
            try:
                while line:
                    line = line[file.write(line) :]
                sync(file.fileno())
            except OSError:
                with suppress(OSError):
                    file.truncate(end)
                raise


def _line(**record: Any) -> bytes:
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"


def _change(before: Any, after: Any, position: Any) -> Change:
    sides = [side for side in (before, after) if side is not None]
    if not sides or not all(isinstance(cell, str) for side in sides for cell in side.values()):
        raise ValueError
    return Change(before, after, int(position))
