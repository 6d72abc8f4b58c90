"""Results on standard output; progress and errors on standard error. Users' text is never markup."""

import json
import re
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Annotated

import typer

from tonalasr.progress import Progress, on_compiling

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_QUIET_S = 1.0  # work that ends sooner shows no progress
_LOG_EVERY_S = 10.0
_DRAW_EVERY_S = 0.1


def plain(text: object) -> str:
    """On one line, and unable to steer the terminal."""
    return _CONTROLS.sub(lambda match: repr(match[0])[1:-1], str(text))


def print_json(record: Mapping[str, object]) -> None:
    """PowerShell reads a pipe in the console's code page, so there Thai and Lao are written as escapes."""
    is_escaped = sys.platform == "win32" and not sys.stdout.isatty()
    print(json.dumps(record, ensure_ascii=is_escaped), flush=True)


def warn(message: str) -> None:
    print(f"warning: {plain(message)}", file=sys.stderr, flush=True)


def fail(message: str) -> None:
    """Report an unusable input. The caller goes on, and ends with exit status 1."""
    print(f"error: {plain(message)}", file=sys.stderr, flush=True)


def fail_each(messages: Sequence[str], most: int = 20) -> None:
    for message in messages[:most]:
        fail(message)
    if len(messages) > most:
        fail(f"and {len(messages) - most} more; `tonalasr corpus check` lists them all")


def warn_each(messages: Sequence[str], most: int = 50) -> None:
    for message in messages[:most]:
        warn(message)
    if len(messages) > most:
        warn(f"and {len(messages) - most} more; `tonalasr corpus import --json` lists them all")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns aligned by display width, since Thai and Lao marks take none. Nothing is cut or wrapped."""
    from rich.cells import cell_len

    lines = [[plain(cell) for cell in row] for row in (header, *rows)]
    widths = [max(cell_len(line[k]) for line in lines) for k in range(len(header))]
    for number, line in enumerate(lines):
        text = "  ".join(
            cell + " " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)
        )
        # Left to find the stream itself, typer would write past a progress bar's stand-in for it.
        typer.secho(text.rstrip(), file=sys.stdout, bold=number == 0)


def percent(share: float | None, digits: int = 1) -> str:
    return "-" if share is None else f"{share:.{digits}%}"


@cache
def _explain_compiling(is_cached: bool) -> None:
    """Said once, however many loops follow."""
    if is_cached:
        print(
            "First use: compiling for this computer, a few seconds for each new kind of job.", file=sys.stderr
        )
    else:
        warn("compiling anew, as no cache folder is writable; set NUMBA_CACHE_DIR to one that is")


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """A bar for each stage on a terminal; elsewhere, a line now and then. Compiling is announced too."""
    with on_compiling(_explain_compiling), _bars() as progress:
        yield progress


@contextmanager
def _bars() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield _progress_lines()
        return
    from rich import progress as bars
    from rich.console import Console

    columns = bars.TextColumn("{task.description}", markup=False), bars.BarColumn(), bars.TaskProgressColumn()
    display = bars.Progress(
        *columns,
        bars.TimeRemainingColumn(),
        console=Console(stderr=True, soft_wrap=True),  # or it would break the lines of results
        transient=True,
        auto_refresh=False,  # it would start a thread, and a process with threads cannot fork
        redirect_stdout=sys.stdout.isatty(),
    )
    tasks: dict[str, bars.TaskID] = {}
    due = 0.0

    def report(stage: str, done: int, total: int) -> None:
        nonlocal due
        if stage not in tasks:
            tasks[stage] = display.add_task(plain(stage))
        display.update(tasks[stage], completed=done, total=total)
        if time.monotonic() >= due or done == total:
            display.refresh()
            due = time.monotonic() + _DRAW_EVERY_S

    with display:
        yield report


def _progress_lines() -> Progress:
    due = time.monotonic() + 3 * _QUIET_S

    def report(stage: str, done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due and total > 1:
            print(f"{plain(stage)}: {done / total:.0%}", file=sys.stderr, flush=True)
            due = time.monotonic() + _LOG_EVERY_S

    return report
