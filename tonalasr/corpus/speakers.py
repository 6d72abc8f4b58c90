"""`speakers.csv`, beside a manifest: who was recorded, and what each of them agreed to."""

from collections.abc import Iterable
from pathlib import Path

from tonalasr.corpus.tables import Table, read_table, write_table
from tonalasr.corpus.text import trim
from tonalasr.errors import CorpusError

_COLUMNS = ("speaker", "consent")
_FILE_NAME = "speakers.csv"


def read_consents(root: Path) -> dict[str, str]:
    """Each listed speaker's note of consent."""
    return {row["speaker"]: row.get("consent", "") for row in _read(root).rows if row["speaker"]}


def write_consent(root: Path, speaker: str, consent: str) -> None:
    """Add a speaker or change their note. Other rows and columns stay as they are."""
    speaker, consent = (trim(text.replace("\0", "")) for text in (speaker, consent))
    if not speaker:
        raise CorpusError("a speaker needs a name")
    table = _read(root)
    rows = [{**row, "consent": consent} if row["speaker"] == speaker else row for row in table.rows]
    if all(row["speaker"] != speaker for row in rows):
        rows.append({"speaker": speaker, "consent": consent})
    write_table(root / _FILE_NAME, list(dict.fromkeys((*table.columns, *_COLUMNS))), rows)


def _read(root: Path) -> Table:
    path = root / _FILE_NAME
    table = read_table(path, known=_COLUMNS) if path.exists() else Table(_COLUMNS, (), ())
    if "speaker" not in table.columns:
        raise CorpusError(f"{path}: it has no 'speaker' column")
    return table


def alike_speakers(names: Iterable[str]) -> list[str]:
    """A line for each set of names that differ only in letter case. They stay different speakers."""
    alike: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        alike.setdefault(name.casefold(), []).append(name)
    return [
        f"the speakers {' and '.join(own)} differ only in letter case; if they are one person, rename them"
        for own in alike.values()
        if len(own) > 1
    ]
