"""How near the `start` and `end` of `recognize` lie to Hillenbrand's vowel edges in `english-vowels`.

    python experiments/vowel_edges.py [RECIPE...] [--models DIR]

Each recipe trains on the `train` speakers and is measured on the `test` speakers.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from data_folder import DATA, cell, clips_of, print_markdown, require_data

from tonalasr import evaluate, load_model, load_recipe, train
from tonalasr.corpus import Clip
from tonalasr.errors import TonalasrError
from tonalasr.recognition.model import Model

RECIPES = ("thesis", "thesis-robust", "mfcc", "plp", "hybrid", "dtw", "vq")
CORPORA = ("english-vowels",)


def model_of(name: str, folder: Path | None) -> Model:
    """Trained now, unless `folder` holds a model of this very recipe."""
    recipe = load_recipe(name)
    path = folder / f"{recipe.name}.model" if folder else None
    if path and path.is_file() and (kept := load_model(path)).recipe == recipe:
        return kept
    model = train(clips_of(CORPORA, "train"), recipe, backgrounds=DATA / "noise/train")
    if path:
        model.save(path)
    return model


def row(model: Model, clips: Sequence[Clip]) -> list[object]:
    """A rejected clip counts as further off than any other."""
    evaluation = evaluate(clips, model)
    found = np.array([(o.result.start, o.result.end) for o in evaluation.outcomes], float)
    marked = np.array([(o.clip.vowel_start, o.clip.vowel_end) for o in evaluation.outcomes], float)
    errors_ms = np.nan_to_num(1000 * np.abs(found - marked), nan=np.inf, posinf=np.inf)
    figures = np.percentile(errors_ms, [50, 90], axis=0, method="higher").T.ravel()
    counts = len(evaluation.outcomes), evaluation.rejected, cell(evaluation.score())
    return [f"`{model.recipe.name}`", *(f"{ms:.0f}" for ms in figures), *counts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("recipes", nargs="*", default=RECIPES, metavar="RECIPE")
    parser.add_argument("--models", type=Path, metavar="DIR", help="keep the models here, and reuse them")
    arguments = parser.parse_args()
    require_data()
    header = ("", "Start, median", "Start, 90%", "End, median", "End, 90%", "Clips", "Rejected", "Vowel (%)")
    try:
        clips = clips_of(CORPORA, "test")
        print_markdown(header, [row(model_of(name, arguments.models), clips) for name in arguments.recipes])
    except TonalasrError as error:
        raise SystemExit(f"error: {error}") from error


if __name__ == "__main__":
    main()
