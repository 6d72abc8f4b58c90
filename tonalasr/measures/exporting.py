"""A figure, or the table behind it, as a file."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from tonalasr.corpus.tables import write_table
from tonalasr.errors import CorpusError
from tonalasr.measures.figures import Drawing
from tonalasr.measures.style import PRINT, figure_bytes, styled
from tonalasr.measures.summaries import Summary, summarise
from tonalasr.measures.table import VowelTable
from tonalasr.measures.view import View
from tonalasr.recognition.schema import updated
from tonalasr.storage import write_atomically

PICTURES, TABLES = ("svg", "pdf", "png"), ("csv", "tsv", "xlsx")


def printed(table: VowelTable, summary: Summary, kind: str) -> tuple[bytes, list[str]]:
    """One of `PICTURES`, and a line for each thing that it does not show."""
    with styled(PRINT) as told:
        drawing = Drawing(table, summary, PRINT)
        data = figure_bytes(drawing.figure, kind)
    notes = [f"{summary.left_out} vowel(s) lack the label or the measure, and are left out"] * bool(
        summary.left_out
    )
    notes += [f"{drawing.not_drawn} vowel(s) are in groups too many to draw; the table has them"] * bool(
        drawing.not_drawn
    )
    lacks_font = any("missing from" in str(each.message) for each in told)
    return data, notes + [
        "some letters are in no installed font; install Noto Sans Thai and Noto Sans Lao"
    ] * lacks_font


def export(table: VowelTable, view: View, out: str | Path) -> list[str]:
    """In the format that the suffix names. It gives a line for each thing that is left out."""
    if (kind := Path(out).suffix.lower()[1:]) not in PICTURES + TABLES:
        raise CorpusError(f"{out}: a figure is written as .svg, .pdf or .png, and its table as .csv or .xlsx")
    if not (summary := summarise(table, view)).series:
        raise CorpusError(f"{out}: none of the chosen vowels has what the figure '{view.figure}' needs")
    if kind in TABLES:
        write_table(out, list(summary.tidy[0]), summary.tidy)
        return []
    data, notes = printed(table, summary, kind)
    write_atomically(out, data)
    return notes


def plot(
    table: str | Path,
    out: str | Path,
    figure: str = "vowels",
    *,
    only: Mapping[str, str | Iterable[str]] | None = None,
    **choices: Any,
) -> list[str]:
    """Draw a figure from `align`'s vowel table, or write the table behind it. It gives what was left out.

    `only` has the labels to keep in each column. The `choices` are `group`, `formant_scale`, `normalisation`,
    `pitch_scale`, `time`, `script` and `alike_semitones`.
    """
    if Path(out).resolve() == Path(table).resolve():
        raise CorpusError(f"{out}: it is the vowel table itself; write to another file")
    kept = tuple((name, (own,) if isinstance(own, str) else tuple(own)) for name, own in (only or {}).items())
    try:
        view = updated(View(only=kept), {"figure": figure, **choices})
    except ValueError as error:
        raise CorpusError(str(error)) from error
    return export(VowelTable.read(table), view, out)
