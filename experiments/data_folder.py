"""Where the scripts find real speech: TONALASR_DATA, by default ../shared beside the checkout."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from tonalasr.corpus import Clip
from tonalasr.corpus.selection import gather_clips
from tonalasr.evaluation.edits import Edits
from tonalasr.evaluation.scores import Score

DATA = Path(os.environ.get("TONALASR_DATA", Path(__file__).resolve().parents[2] / "shared"))
THAI, LAO = ("thai-syllables", "thai-words"), ("lao-syllables",)
NOISES = DATA / "noise" / "train"
SENTENCES = ("thai-phrases", "thai-commands", "thai-lotus")


def require_data() -> None:
    if not (DATA / "corpora").is_dir():
        raise SystemExit(f"error: {DATA}: not a data folder; set TONALASR_DATA")


def clips_of(corpora: Sequence[str], split: str | None) -> list[Clip]:
    return gather_clips([DATA / "corpora" / corpus for corpus in corpora], split)


def cell(score: Score) -> str:
    return "-" if score.accuracy is None else f"{100 * score.accuracy:.1f}"


def error_cell(edits: Edits, counts: bool = True) -> str:
    """The error rate in percent, with the substitutions, deletions and insertions."""
    kinds = f" ({edits.substitutions}, {edits.deletions}, {edits.insertions})" if counts else ""
    return "-" if edits.error_rate is None else f"{100 * edits.error_rate:.1f}{kinds}"


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
