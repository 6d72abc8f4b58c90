"""Tables as people save them, and as Excel opens them rightly."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from tonalasr import limits
from tonalasr.corpus.text import decode, parse_number, read_bytes, trim
from tonalasr.errors import CorpusError
from tonalasr.storage import write_atomically

_DELIMITERS = ",\t;|"
_TITLE_ROWS = 50
"""How far down the header is looked for, not counting empty rows."""

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_QUOTED_TEXT = re.compile(r'="([^"]*)"')
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^ ')

_Rows = Iterator[tuple[int, list[str]]]


@dataclass(frozen=True)
class Table:
    """Rows of text. Each row has every column, and `numbers` are the rows' numbers in a spreadsheet."""

    columns: tuple[str, ...]
    rows: tuple[dict[str, str], ...]
    numbers: tuple[int, ...]


def read_table(path: str | Path, *, known: Collection[str] = (), headless: Sequence[str] = ()) -> Table:
    """Read CSV (commas, semicolons or tabs; UTF-8, UTF-16 or Thai Windows) or an Excel workbook.

    `known` names the columns that the caller understands, in lower case. They find the header under
    any title, match in any case and spacing, and have their cells trimmed; other columns come as they
    are. Without `known` the first row is the header and every column counts as known. A table that
    names no known column is refused, unless `headless` gives the names of its first columns.
    Empty rows are skipped. Raises `CorpusError`.
    """
    return parse_table(read_bytes(path), path, known=known, headless=headless)


def write_table(path: str | Path, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> None:
    """Write atomically: a workbook for `.xlsx`, tabs for `.tsv` and `.txt`, else commas.

    Text files are UTF-8 with the mark that Excel needs. A cell that Excel would run as a formula gets an
    apostrophe in front, which `read_table` takes off again. A missing cell or None is left empty.
    """
    write_atomically(path, table_bytes(path, columns, rows))


def parse_table(
    data: bytes, path: str | Path, *, known: Collection[str] = (), headless: Sequence[str] = ()
) -> Table:
    """`read_table` for content that was already read from `path`."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CorpusError(f"{path}: an old (.xls) or password-protected workbook; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        from tonalasr.corpus.workbooks import read_sheets

        sheets = [list(_filled(enumerate(sheet, 1))) for sheet in read_sheets(data, path)]
        rows = iter(max(sheets, key=lambda sheet: _find_header(sheet[:_TITLE_ROWS], known)[0], default=[]))
        return _build(rows, path, known, headless, ragged=True)
    text = decode(data, path)
    if text.count("\n") > 2 * limits.MAX_TABLE_ROWS:
        raise _too_many_rows(path)
    if hint := re.match(r'"?sep=(.)"?(\r\n|\r|\n)', text, re.IGNORECASE):
        delimiter, text = hint[1], text[hint.end() :]
    else:
        delimiter = _find_delimiter(text[:200_000], known, len(headless))
    return _build(_split(text, delimiter, path), path, known, headless, ragged=False)


def table_bytes(path: str | Path, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> bytes:
    """What `write_table` puts at `path`."""
    grid = [list(columns), *(["" if (v := row.get(c)) is None else str(v) for c in columns] for row in rows)]
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        from tonalasr.corpus.workbooks import workbook_bytes

        return workbook_bytes(grid, path)
    delimiter = "\t" if suffix in (".tsv", ".txt") else ","
    text = "".join(delimiter.join(map(_protected, row)) + "\r\n" for row in grid)
    return text.encode("utf-8-sig", "backslashreplace")


def _protected(cell: str) -> str:
    if _FORMULA.match(cell) and parse_number(cell) is None:
        cell = "'" + cell
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def _unprotected(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:]
    quoted = _QUOTED_TEXT.fullmatch(cell)  # ="007" is how other programs keep Excel from dropping zeros.
    return quoted[1] if quoted else cell


def _filled(rows: Iterable[tuple[int, list[str]]]) -> _Rows:
    return ((number, cells) for number, cells in rows if any(map(trim, cells)))


def _split(text: str, delimiter: str, path: str | Path) -> _Rows:
    if delimiter in '" \r\n':
        raise CorpusError(f"{path}: {delimiter!r} cannot separate columns; use commas, semicolons or tabs")
    # Strict reading refuses a quote that never closes, which would swallow the rows below it,
    # but also a harmless space after a closing quote.
    lines = io.StringIO(text + '\n"end"', newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number, previous = 0, None
    try:
        for number, cells in enumerate(reader, 1):
            if previous and any(map(trim, previous)):
                yield number - 1, [_unprotected(c) if c[:1] in "'=" else c for c in previous]
            previous = cells
    except csv.Error as error:
        raise CorpusError(f"{path}, row {number + 1}: a cell is too long, or a quote never closes") from error
    if previous != ["end"]:
        raise CorpusError(f'{path}, row {number}: a quote (") never closes; close it or remove it')


def _find_delimiter(start: str, known: Collection[str], headless: int) -> str:
    def merit(delimiter: str) -> tuple[int, int, int]:
        rows: list[tuple[int, list[str]]] = []
        try:
            for row in islice(_split(start, delimiter, ""), _TITLE_ROWS):
                rows.append(row)
        except CorpusError:
            pass
        names, index = _find_header(rows, known)
        widths = [len(cells) for _, cells in rows[index:]] or [0]
        if delimiter == "|" and (widths[0] < 2 or not names):
            return -1, 0, 0  # It also parts the words of connected speech.
        return names, widths[0] if names or headless > 1 else 1, -abs(max(widths) - widths[0])

    return max(_DELIMITERS, key=merit)


@lru_cache(maxsize=1024)
def column_name(cell: str) -> str:
    """A header cell in the form of a known column's name."""
    return re.sub(r"[\s_-]+", "_", trim(cell).casefold())


def _find_header(rows: Sequence[tuple[int, list[str]]], known: Collection[str]) -> tuple[int, int]:
    """How many known columns the likeliest header names, and its index."""
    if not known:
        return min(len(rows), 1), 0
    counts = [len({column_name(cell) for cell in cells}.intersection(known)) for _, cells in rows] or [0]
    return max(counts), counts.index(max(counts))


def _build(
    rows: _Rows, path: str | Path, known: Collection[str], headless: Sequence[str], ragged: bool
) -> Table:
    top = list(islice(rows, _TITLE_ROWS))
    if not top:
        raise CorpusError(f"{path}: the table is empty")
    names, index = _find_header(top, known)
    if names:
        header, body = top[index][1], [*top[index + 1 :], *islice(rows, limits.MAX_TABLE_ROWS + 1)]
    elif headless:
        header, body = list(headless), [*top, *islice(rows, limits.MAX_TABLE_ROWS + 1)]
    else:
        raise CorpusError(f"{path}: no header row was found; name the columns, from: {', '.join(known)}")
    if len(body) > limits.MAX_TABLE_ROWS:
        raise _too_many_rows(path)

    body = [(number, cells) for number, cells in body if not names or cells != header or len(header) == 1]
    used = {i for _, cells in body if len(cells) > len(header) for i, c in enumerate(cells) if trim(c)}
    if max(used, default=0) >= len(header) and names and not ragged:
        number = next(number for number, cells in body if any(map(trim, cells[len(header) :])))
        raise CorpusError(
            f"{path}, row {number}: more cells than the header has columns; "
            "put quotes around a cell that holds the separator, such as a decimal comma"
        )
    width = max(len(header), max(used, default=0) + 1)
    header = header + [""] * (width - len(header))
    filled = {i for _, cells in body for i, c in enumerate(cells) if c} if not all(map(trim, header)) else ()
    places = [i for i, name in enumerate(header) if trim(name) or i in filled]
    if len(places) > limits.MAX_TABLE_COLUMNS:
        raise CorpusError(f"{path}: more than {limits.MAX_TABLE_COLUMNS:,} columns")

    columns = _column_names(header, places, known, path)
    layout = [(name, i, not known or name in known) for name, i in zip(columns, places, strict=True)]
    records = []
    for _, cells in body:
        cells = cells + [""] * (places[-1] + 1 - len(cells))
        records.append({name: trim(cells[i]) if trimmed else cells[i] for name, i, trimmed in layout})
    return Table(columns, tuple(records), tuple(number for number, _ in body))


def _column_names(
    header: list[str], places: list[int], known: Collection[str], path: str | Path
) -> tuple[str, ...]:
    columns: list[str] = []
    for place in places:
        name = column_name(header[place])
        if name in known and name in columns:
            raise CorpusError(f"{path}: two columns are named '{name}'; rename or remove one")
        name = (name if name in known or not known else trim(header[place])) or f"column {place + 1}"
        while name in columns:
            name = f"{name} ({place + 1})"
        columns.append(name)
    return tuple(columns)


def _too_many_rows(path: str | Path) -> CorpusError:
    return CorpusError(f"{path}: more than the limit of {limits.MAX_TABLE_ROWS:,} rows; divide the table")
