"""Rebuild the bundled models from the `train` splits of a data folder.

python experiments/build_models.py [--only thesis|syllable|running] [--out FOLDER]

`running` trains only the parts for running speech, and keeps the rest of the bundled syllable model.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from data_folder import LAO, NOISES, SENTENCES, THAI, clips_of, job_for, require_data
from threadpoolctl import threadpool_limits

import tonalasr
from tonalasr.cli.output import progress_bars, warn
from tonalasr.progress import Progress
from tonalasr.recognition.connected.ear import Ear
from tonalasr.recognition.connected.parts import RunningParts
from tonalasr.recognition.connected.training import train_running
from tonalasr.recognition.model import BUNDLED_FOLDER
from tonalasr.recognition.syllable.training import aligned_speech

MODELS = {
    "th-thesis.model": ("thesis", THAI),
    "lo-thesis.model": ("thesis", LAO),
    "syllable.model": ("syllable", THAI + LAO + SENTENCES),
}


def with_new_running_parts(corpora: tuple[str, ...], progress: Progress) -> tonalasr.Model:
    model, recipe = tonalasr.load_model("th"), tonalasr.load_recipe("syllable")
    recogniser = Ear.of(model).recogniser
    job = replace(job_for(clips_of(corpora, "train"), recipe), progress=progress)
    with threadpool_limits(1):
        items = aligned_speech(job, recogniser.emissions, np.random.default_rng(recipe.seed))
        running = train_running(items, job, RunningParts())
    return replace(model, recipe=recipe, recogniser=replace(recogniser, running=running))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", choices=("thesis", "syllable", "running"), help="build only this")
    parser.add_argument("--out", type=Path, default=BUNDLED_FOLDER, help="where to write them")
    arguments = parser.parse_args()
    require_data()
    for name, (recipe, corpora) in MODELS.items():
        only_running = arguments.only == "running" and recipe == "syllable"
        if arguments.only not in (None, recipe) and not only_running:
            continue
        began = time.monotonic()
        with progress_bars() as progress:
            if only_running:
                model = with_new_running_parts(corpora, progress)
            else:
                noises = NOISES if recipe == "syllable" else None
                model = tonalasr.train(
                    clips_of(corpora, "train"), recipe, backgrounds=noises, progress=progress
                )
        model.save(arguments.out / name)
        for line in model.skipped:
            warn(line)
        megabytes = (arguments.out / name).stat().st_size / 1e6
        print(f"{name}: {len(model.speakers)} speakers, {megabytes:.2f} MB, {time.monotonic() - began:.0f} s")


if __name__ == "__main__":
    main()
