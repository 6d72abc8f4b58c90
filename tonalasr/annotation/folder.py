"""The folder of results: what each file is called, and which ones a person has changed."""

import hashlib
import os
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from pathlib import Path

from tonalasr.corpus.names import path_cell, safe_name
from tonalasr.corpus.tables import table_bytes
from tonalasr.errors import StorageError
from tonalasr.storage import storage_errors, write_atomically

_LEDGER = ".tonalasr-align"
_SUFFIX = ".TextGrid"


def textgrid_names(recordings: Iterable[Path], root: Path) -> dict[Path, Path]:
    """Each recording's TextGrid, in folders like the corpus's. Those from outside it go into `elsewhere`.

    Names that would clash, on any file system, all get a checksum of their recording's path.
    """

    def marked(name: Path, recording: Path) -> Path:
        checksum = hashlib.sha256(os.fsencode(path_cell(recording, root))).hexdigest()[:8]
        return name.with_name(f"{name.stem}-{checksum}{_SUFFIX}")

    def folded(name: Path) -> str:
        return unicodedata.normalize("NFC", name.as_posix()).casefold()

    names = {}
    for recording in recordings:
        if root in recording.parents:
            names[recording] = recording.relative_to(root).with_suffix(_SUFFIX)
        else:
            name = Path("elsewhere", safe_name(recording.stem, "recording") + _SUFFIX)
            names[recording] = marked(name, recording)
    uses = Counter(map(folded, names.values()))
    return {path: marked(name, path) if uses[folded(name)] > 1 else name for path, name in names.items()}


class ResultFolder:
    """Keeps a checksum of all that it writes, so that any other content is known to be someone's work."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        with storage_errors(path):
            self.path.mkdir(parents=True, exist_ok=True)
            with self._inside(Path(_LEDGER)).open("a+b") as ledger:
                ledger.seek(0)
                self._written = set(ledger.read().split())

    def is_edited(self, name: Path) -> bool:
        with storage_errors(self.path / name):
            path = self._inside(name)
            return path.exists() and _checksum(name, path.read_bytes()) not in self._written

    def write(self, name: Path, data: bytes) -> Path:
        """The checksum is noted first, so that an interruption cannot make the file look edited."""
        path, checksum = self.path / name, _checksum(name, data)
        with storage_errors(path):
            self._inside(name)
            if checksum not in self._written:
                with (self.path / _LEDGER).open("ab") as ledger:
                    ledger.write(b"\n" + checksum)
                self._written.add(checksum)
        write_atomically(path, data)
        return path

    def write_table(self, stem: str, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> Path:
        """Write `stem`.csv or, if that has been edited, the first numbered name that has not."""
        names = (Path(f"{stem}{'' if number == 1 else f'-{number}'}.csv") for number in count(1))
        name = next(name for name in names if not (self.path / name).is_dir() and not self.is_edited(name))
        return self.write(name, table_bytes(name, columns, rows))

    def _inside(self, name: Path) -> Path:
        path = self.path / name
        if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(self.path)):
            raise StorageError(
                f"{path}: a link leads out of {self.path}; remove it, or choose another folder"
            )
        return path


def _checksum(name: Path, data: bytes) -> bytes:
    return hashlib.sha256(os.fsencode(name.as_posix()) + b"\0" + data).hexdigest().encode()
