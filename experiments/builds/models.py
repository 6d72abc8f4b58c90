"""Rebuild the bundled models from the `train` splits of a data folder.

python -m experiments.builds.models [--only thesis|syllable|encoder] [--out FOLDER] [--tuning]

`encoder` takes its small networks from the `syllable.model` in FOLDER, and goes on after an interruption.
"""

import argparse
import time
from collections.abc import Collection
from pathlib import Path

import tonalasr
from experiments.builds.language_model import with_language_model
from experiments.data_folder import LAO, MORE_PHRASES, NOISES, SENTENCES, THAI, clips_of, require_data
from tonalasr.cli.output import progress_bars, warn
from tonalasr.progress import Progress
from tonalasr.recognition.model import BUNDLED_FOLDER

# Two people taught the bundled models Lao, and some tones are one person's.
FEW_LAO_SPEAKERS: dict[str, object] = {
    "network": {"lao_flag": 0.4},
    "augmentation": {"synthetic_lao_tones": 0.4},
}
FOR_TUNING = {
    "th03",
    "th05",
    "th21",
    "lo02",
    "cu01f",
    "cu05m",
    "cu06m",
    "cu11",
    "lu04m",
    "pp05",
    "COF009",
    "COM040",
    "dg02",
    "dg13",
    "dg24",
    "dg37",
}
"""The `train` speakers on whom the encoder's design and decoding options were chosen."""
_ENCODER = {"encoder": {"pretrained": "openai/whisper-small", "passes": 5.5, "lao_flag": 0.4}}
MODELS = {
    "th-thesis.model": (tonalasr.load_recipe("thesis"), THAI),
    "lo-thesis.model": (tonalasr.load_recipe("thesis"), LAO),
    "syllable.model": (tonalasr.load_recipe("syllable").changed(FEW_LAO_SPEAKERS), THAI + LAO + SENTENCES),
    "encoder.model": (
        tonalasr.load_recipe("encoder").changed(FEW_LAO_SPEAKERS | _ENCODER),
        THAI + LAO + SENTENCES + MORE_PHRASES,
    ),
}


def build(name: str, folder: Path, left_out: Collection[str], progress: Progress) -> tonalasr.Model:
    recipe, corpora = MODELS[name]
    clips = [clip for clip in clips_of(corpora, "train") if clip.speaker not in left_out]
    if recipe.name != "encoder":
        return tonalasr.train(
            clips, recipe, backgrounds=None if recipe.name == "thesis" else NOISES, progress=progress
        )
    light = folder / "syllable.model"
    model = tonalasr.train(
        clips,
        recipe,
        start_from=light if light.exists() else "th-light",
        backgrounds=NOISES,
        checkpoint=folder / f"{name}.checkpoint",
        progress=progress,
    )
    return with_language_model(model, left_out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", choices=("thesis", "syllable", "encoder"), help="build only this")
    parser.add_argument("--out", type=Path, default=BUNDLED_FOLDER, help="where to write them")
    parser.add_argument("--tuning", action="store_true", help="leave out the speakers for tuning")
    arguments = parser.parse_args()
    if arguments.tuning and arguments.out == BUNDLED_FOLDER:
        parser.error("--tuning needs an --out of its own")
    require_data()
    for name in (name for name, (recipe, _) in MODELS.items() if arguments.only in (None, recipe.name)):
        began = time.monotonic()
        with progress_bars() as progress:
            model = build(name, arguments.out, FOR_TUNING if arguments.tuning else (), progress)
        model.save(arguments.out / name)
        (arguments.out / f"{name}.checkpoint").unlink(missing_ok=True)
        for line in model.skipped:
            warn(line)
        megabytes = (arguments.out / name).stat().st_size / 1e6
        print(f"{name}: {len(model.speakers)} speakers, {megabytes:.2f} MB, {time.monotonic() - began:.0f} s")


if __name__ == "__main__":
    main()
