"""`tonalasr plot`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from tonalasr.cli.output import warn_each


def plot(
    table: Annotated[Path, typer.Argument(metavar="VOWELS.csv", help="The vowel table that `align` wrote.")],
    out: Annotated[
        Path,
        typer.Option(metavar="FILE", help="A figure as .svg, .pdf or .png, or its table as .csv or .xlsx."),
    ],
    figure: Literal["vowels", "tones", "durations", "tone-box"] = "vowels",
    group: Annotated[str, typer.Option(metavar="COLUMN", help="A panel for each of its labels.")] = "",
    only: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN=LABEL", help="Keep these vowels. May be given again.")
    ] = None,
    formant_scale: Literal["hz", "bark"] = "hz",
    normalisation: Literal["none", "lobanov", "nearey"] = "none",
    pitch_scale: Literal["semitones", "hz", "chao"] = "semitones",
    time: Literal["normalised", "real"] = "normalised",
    script: Annotated[bool, typer.Option("--script", help="Name vowels and tones in Thai or Lao.")] = False,
    alike_semitones: Annotated[
        float, typer.Option(help="How near two cells of a tone box sound alike.")
    ] = 1.0,
) -> None:
    """Draw the vowel space, the tones, the durations or a tone box, fit for print."""
    from tonalasr.measures import exporting

    kept: dict[str, list[str]] = {}
    for column, sign, label in (each.partition("=") for each in only or ()):
        if not sign:
            raise typer.BadParameter("--only takes COLUMN=LABEL, as in speaker=anna")
        kept.setdefault(column, []).append(label)
    scales = {
        "formant_scale": formant_scale,
        "normalisation": normalisation,
        "pitch_scale": pitch_scale,
        "time": time,
    }
    warn_each(
        exporting.plot(
            table,
            out,
            figure,
            only=kept,
            group=group,
            script=script,
            alike_semitones=alike_semitones,
            **scales,
        )
    )
