"""Rebuild the bundled models from the `train` splits of a data folder.

python -m experiments.build_models [--only thesis|syllable] [--out FOLDER]
"""

import argparse
import time
from pathlib import Path

import tonalasr
from experiments.data_folder import LAO, NOISES, SENTENCES, THAI, clips_of, require_data
from tonalasr.cli.output import progress_bars, warn
from tonalasr.recognition.model import BUNDLED_FOLDER

# Two people taught the bundled models Lao, and some tones are one person's.
FEW_LAO_SPEAKERS = {"network": {"lao_flag": 0.4}, "augmentation": {"synthetic_lao_tones": 0.4}}
MODELS = {
    "th-thesis.model": (tonalasr.load_recipe("thesis"), THAI),
    "lo-thesis.model": (tonalasr.load_recipe("thesis"), LAO),
    "syllable.model": (tonalasr.load_recipe("syllable").changed(FEW_LAO_SPEAKERS), THAI + LAO + SENTENCES),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", choices=("thesis", "syllable"), help="build only this")
    parser.add_argument("--out", type=Path, default=BUNDLED_FOLDER, help="where to write them")
    arguments = parser.parse_args()
    require_data()
    for name, (recipe, corpora) in MODELS.items():
        if arguments.only not in (None, recipe.name):
            continue
        began, noises = time.monotonic(), None if recipe.name == "thesis" else NOISES
        with progress_bars() as progress:
            model = tonalasr.train(clips_of(corpora, "train"), recipe, backgrounds=noises, progress=progress)
        model.save(arguments.out / name)
        for line in model.skipped:
            warn(line)
        megabytes = (arguments.out / name).stat().st_size / 1e6
        print(f"{name}: {len(model.speakers)} speakers, {megabytes:.2f} MB, {time.monotonic() - began:.0f} s")


if __name__ == "__main__":
    main()
