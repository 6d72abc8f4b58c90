"""`speakers.csv`, beside a manifest: who was recorded, what each agreed to, and how to measure them."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from tonalasr.corpus.tables import Table, column_name, read_table, write_table
from tonalasr.corpus.text import ascii_digits, parse_number, trim
from tonalasr.errors import CorpusError

if TYPE_CHECKING:
    from tonalasr.features.voice import VoiceSettings

DETAIL_COLUMNS = ("sex", "age", "dialect")
SETTING_COLUMNS = {"pitch_floor": (30, 600), "pitch_ceiling": (60, 1200), "formant_ceiling": (3000, 8000)}
"""Each with its limits, in Hz."""
_COLUMNS = ("speaker", "consent")
_KNOWN = (*_COLUMNS, *DETAIL_COLUMNS, *SETTING_COLUMNS)
_FILE_NAME = "speakers.csv"


def _name(cell: str) -> str:
    return ascii_digits(cell) if cell.isdecimal() else cell


def read_speakers(root: Path) -> dict[str, dict[str, str]]:
    """Each listed speaker's cells."""
    return {_name(row["speaker"]): row for row in _read(root).rows if row["speaker"]}


def write_speaker(root: Path, speaker: str, cells: Mapping[str, str]) -> None:
    """Add a speaker or change some of their cells. Other rows and columns stay as they are."""
    if not (speaker := trim(speaker.replace("\0", ""))):
        raise CorpusError("a speaker needs a name")
    table = _read(root)
    named = {
        column_name(name) if column_name(name) in _KNOWN else trim(name): cell for name, cell in cells.items()
    }
    cells = {
        name: trim(cell.replace("\0", ""))
        for name, cell in named.items()
        if name and (trim(cell) or name in table.columns)
    }
    rows = list(table.rows)
    if all(_name(row["speaker"]) != speaker for row in rows):
        rows.append({"speaker": speaker})
    rows = [
        {**row, **cells, "speaker": row["speaker"]} if _name(row["speaker"]) == speaker else row
        for row in rows
    ]
    if cells.keys() & SETTING_COLUMNS:
        voice_settings(next(row for row in rows if _name(row["speaker"]) == speaker), root)
    write_table(root / _FILE_NAME, list(dict.fromkeys((*table.columns, *_COLUMNS, *cells))), rows)


def voice_settings(cells: Mapping[str, str], root: Path) -> "VoiceSettings":
    """From a speaker's row. Raises `CorpusError`."""
    from tonalasr.features.voice import VoiceSettings

    values, place = {}, f"{root / _FILE_NAME}, speaker {cells.get('speaker')}"
    for column, (least, most) in SETTING_COLUMNS.items():
        if cell := cells.get(column):
            values[column] = parse_number(cell.casefold().removesuffix("hz")) or 0.0
            if not least <= values[column] <= most:
                raise CorpusError(f"{place}: {column} is {cell!r:.40}; give {least} to {most} Hz")
    range_hz = values.get("pitch_floor", 30.0), values.get("pitch_ceiling", 1200.0)
    if range_hz[0] >= range_hz[1]:
        raise CorpusError(f"{place}: pitch_floor is not under pitch_ceiling")
    return VoiceSettings(
        range_hz if values.keys() - {"formant_ceiling"} else None, values.get("formant_ceiling")
    )


def _read(root: Path) -> Table:
    path = root / _FILE_NAME
    table = read_table(path, known=_KNOWN) if path.exists() else Table(_COLUMNS, (), ())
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
