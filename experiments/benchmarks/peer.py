"""The plain way to do the job: librosa's MFCCs and one hmmlearn GaussianHMM a vowel. It tells no tones.

    python -m experiments.benchmarks.peer train CORPUS MODEL
    python -m experiments.benchmarks.peer recognise MODEL AUDIO...

Run as a script it loads nothing of tonalasr, so the benchmark can time it from start to end.
"""

import csv
import logging
import pickle
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import librosa
import numpy as np
from hmmlearn.hmm import GaussianHMM

if TYPE_CHECKING:
    from tonalasr.corpus import Clip

_RATE = 16000

Models = dict[str, GaussianHMM]


def _features(samples: np.ndarray) -> np.ndarray:
    """(frames, 39) MFCCs with deltas and delta-deltas, over the clip less its silence."""
    samples, _ = librosa.effects.trim(
        librosa.util.normalize(samples), top_db=30, frame_length=400, hop_length=160
    )
    mfcc = librosa.feature.mfcc(y=samples, sr=_RATE, n_mfcc=13, n_fft=400, hop_length=160, n_mels=40)
    return np.vstack([mfcc, *(librosa.feature.delta(mfcc, order=k, mode="nearest") for k in (1, 2))]).T


def _fitted(examples: Iterable[tuple[str, np.ndarray]]) -> Models:
    logging.getLogger("hmmlearn").setLevel(logging.ERROR)
    by_vowel: dict[str, list[np.ndarray]] = {}
    for vowel, samples in examples:
        by_vowel.setdefault(vowel, []).append(_features(samples))
    models = {}
    for vowel, own in sorted(by_vowel.items()):
        model = GaussianHMM(5, "diag", n_iter=10, random_state=0, transmat_prior=1.001)
        models[vowel] = model.fit(np.concatenate(own), [len(frames) for frames in own])
    return models


def _likeliest(models: Models, samples: np.ndarray) -> str:
    frames = _features(samples)
    return max(models, key=lambda vowel: np.nan_to_num(models[vowel].score(frames), nan=-np.inf))


def train(clips: Sequence["Clip"]) -> Models:
    return _fitted((str(clip.vowel), clip.load().resampled(_RATE).samples) for clip in clips)


def recognise(models: Models, clip: "Clip") -> str:
    return _likeliest(models, clip.load().resampled(_RATE).samples)


def main() -> None:
    match sys.argv[1:]:
        case ["train", corpus, out]:
            with Path(corpus, "manifest.csv").open(encoding="utf-8") as file:
                rows = [row for row in csv.DictReader(file) if row["split"] == "train"]
            models = _fitted((r["vowel"], librosa.load(Path(corpus, r["path"]), sr=_RATE)[0]) for r in rows)
            Path(out).write_bytes(pickle.dumps(models))
        case ["recognise", model, *sources]:
            models = pickle.loads(Path(model).read_bytes())
            for source in sources:
                for path in librosa.util.find_files(source) if Path(source).is_dir() else [source]:
                    print(path, _likeliest(models, librosa.load(path, sr=_RATE)[0]))
        case _:
            raise SystemExit(__doc__)


if __name__ == "__main__":
    main()
