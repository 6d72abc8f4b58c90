"""Praat's TextGrids.

The long and the short text form hold the same strings, numbers and flags in the same order; all else is
comment. Reading them as Praat does accepts what stricter parsers refuse, such as two tiers of one name.
"""

import math
import re
from collections.abc import Iterator
from pathlib import Path

from tonalasr.corpus.formats.tiers import Interval, IntervalTier, Point, PointTier, TextGrid
from tonalasr.corpus.text import decode, parse_number, read_bytes
from tonalasr.errors import CorpusError
from tonalasr.storage import write_atomically

__all__ = ["Interval", "IntervalTier", "Point", "PointTier", "TextGrid", "read_textgrid", "write_textgrid"]

_TOKEN = re.compile(
    r'"(?P<text>(?:[^"]++|"")*+)"|!.*|(?P<flag><\w+>)|(?P<number>[-+.\d][^\s"]*)|[^\s"=]+|(?P<open>")'
)
_TOUCHING_S = 1e-6


def read_textgrid(path: str | Path) -> TextGrid:
    """Read the long or short form in UTF-8 or UTF-16, empty intervals included. Raises `CorpusError`."""
    data = read_bytes(path)
    if data.startswith(b"ooBinaryFile"):
        raise CorpusError(f'{path}: a binary Praat file; in Praat, use "Save as text file"')
    tokens = _Tokens(re.sub("\r\n?", "\n", decode(data, path, western=True)), path)
    try:
        is_textgrid = tokens.text().startswith("ooTextFile") and tokens.text().startswith("TextGrid")
    except CorpusError:
        is_textgrid = False
    if not is_textgrid:
        raise CorpusError(f'{path}: not a TextGrid in the long or short form; in Praat, "Save as text file"')
    start, end = tokens.number(), tokens.number()
    count = tokens.count() if tokens.take("flag") == "<exists>" else 0
    return TextGrid(start, end, tuple(_read_tier(tokens) for _ in range(count)))


def write_textgrid(path: str | Path, grid: TextGrid) -> None:
    """Write the long form in UTF-8, atomically. Gaps between intervals are filled with empty ones.

    Raises `CorpusError` for what Praat cannot hold: intervals that overlap, have no length or lie outside.
    """
    write_atomically(path, textgrid_bytes(path, grid))


def textgrid_bytes(path: str | Path, grid: TextGrid) -> bytes:
    """What `write_textgrid` puts at `path`."""
    if not (grid.tiers and math.isfinite(grid.end - grid.start) and grid.start < grid.end):
        raise CorpusError(f"{path}: a TextGrid needs a tier, and an end that is after its start")
    domain = [f"xmin = {_number(grid.start)}", f"xmax = {_number(grid.end)}"]
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", *domain, "tiers? <exists>"]
    lines += [f"size = {len(grid.tiers)}", "item []:"]
    for number, tier in enumerate(grid.tiers, 1):
        if isinstance(tier, IntervalTier):
            kind, plural = "IntervalTier", "intervals"
            items = [
                (f"xmin = {_number(start)}", f"xmax = {_number(end)}", f"text = {_quoted(text)}")
                for start, end, text in _without_gaps(tier, grid, path)
            ]
            fields: list[tuple[str, ...]] = list(items)
        else:
            kind, plural = "TextTier", "points"
            fields = [
                (f"number = {_number(t)}", f"mark = {_quoted(text)}") for t, text in sorted(tier.points)
            ]
        head = [
            f'class = "{kind}"',
            f"name = {_quoted(tier.name)}",
            *domain,
            f"{plural}: size = {len(fields)}",
        ]
        lines += [f"    item [{number}]:", *(" " * 8 + line for line in head)]
        for index, item in enumerate(fields, 1):
            lines += [f"        {plural} [{index}]:", *(" " * 12 + line for line in item)]
    return "".join(line + " \n" for line in lines).encode("utf-8", "replace")


class _Tokens:
    def __init__(self, source: str, path: str | Path) -> None:
        self._source, self._path, self._offset = source, path, 0
        self._matches: Iterator[re.Match[str]] = (m for m in _TOKEN.finditer(source) if m.lastgroup)

    def fault(self, cause: str) -> CorpusError:
        line = self._source.count("\n", 0, self._offset) + 1
        return CorpusError(f"{self._path}, line {line}: {cause}")

    def take(self, kind: str) -> str:
        match = next(self._matches, None)
        if match is None:
            raise self.fault("the TextGrid ends too early")
        self._offset = match.start()
        if match.lastgroup != kind:
            raise self.fault(f"expected a {kind}, but found {match[0][:30]!r}")
        return match[kind]

    def text(self) -> str:
        return self.take("text").replace('""', '"')

    def number(self) -> float:
        typed = self.take("number")
        if (value := parse_number(typed)) is None:
            raise self.fault(f"{typed[:30]!r} is not a number")
        return value

    def count(self) -> int:
        value = self.number()
        if value < 0 or not value.is_integer():
            raise self.fault(f"{value:g} is not a count")
        return int(value)


def _read_tier(tokens: _Tokens) -> IntervalTier | PointTier:
    kind = tokens.text()
    if kind not in ("IntervalTier", "TextTier"):
        raise tokens.fault(f"expected IntervalTier or TextTier, but found {kind[:30]!r}")
    name, _, _, count = tokens.text(), tokens.number(), tokens.number(), tokens.count()
    if kind == "TextTier":
        return PointTier(name, tuple(Point(tokens.number(), tokens.text()) for _ in range(count)))
    return IntervalTier(
        name, tuple(Interval(tokens.number(), tokens.number(), tokens.text()) for _ in range(count))
    )


def _without_gaps(tier: IntervalTier, grid: TextGrid, path: str | Path) -> list[Interval]:
    intervals, reached = [], grid.start
    for start, end, text in sorted(tier.intervals):
        end = grid.end if abs(end - grid.end) < _TOUCHING_S else end
        if not (reached - _TOUCHING_S <= start < end <= grid.end and reached < end):
            raise CorpusError(
                f"{path}: in {tier.name!r}, {start:g} to {end:g} s overlaps, is empty or lies outside"
            )
        if start > reached + _TOUCHING_S:
            intervals.append(Interval(reached, start, ""))
            reached = start
        intervals.append(Interval(reached, end, text))
        reached = end
    return intervals + [Interval(reached, grid.end, "")] * (reached < grid.end)


def _number(time_s: float) -> str:
    return repr(float(time_s)).removesuffix(".0")


def _quoted(text: str) -> str:
    return '"' + text.replace("\0", "").replace('"', '""') + '"'
