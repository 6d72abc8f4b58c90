"""What each part of the `syllable` recipe contributes, and Lao tones with each speaker left out.

    python experiments/ablations.py parts|lao

Each model is a small throw-away with one network and a tenth of the recipe's examples. The transcripts are
aligned once for all of them.
"""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from data_folder import LAO, SENTENCES, THAI, cell, clips_of, job_for, print_markdown, require_data
from threadpoolctl import threadpool_limits

import tonalasr
from tonalasr.corpus import Clip
from tonalasr.evaluation.scores import MEASURES, Evaluation, Outcome
from tonalasr.language import LANGUAGES
from tonalasr.recognition.recogniser import Job
from tonalasr.recognition.syllable.alignment import Utterance
from tonalasr.recognition.syllable.recogniser import SyllableRecogniser
from tonalasr.recognition.syllable.training import aligned_speech, train_aligned

SMALL = tonalasr.load_recipe("syllable").changed(
    {
        "network": {"networks": 1, "width": 256, "passes": 3.0, "realign": False},
        "augmentation": {"most_examples": 12_000},
    }
)
WITHOUT: dict[str, Mapping[str, object]] = {
    "Nothing": {},
    "Other voices, pitches and tempos": {"augmentation": {"warp": 0, "resynthesis": False}},
    "Other microphones, rooms and loud noise": {"augmentation": {"channel": 0, "noisy_share": 0}},
    "Pitch and style as inputs": {"network": {"pitch_input": False, "style_input": False}},
}


def aligned(clips: Sequence[Clip]) -> tuple[list[Utterance], Job]:
    job = job_for(clips, SMALL)
    return aligned_speech(job, None, np.random.default_rng(0)), job


def trained(items: list[Utterance], job: Job, changes: Mapping[str, object]) -> tonalasr.Model:
    job = replace(job, recipe=SMALL.changed(changes))
    recogniser = SyllableRecogniser(*train_aligned(items, job, None, np.random.default_rng(0)))
    return tonalasr.Model("small", "th", LANGUAGES, job.recipe, (), recogniser)


def parts() -> None:
    def row(name: str, model: tonalasr.Model) -> tuple[str, ...]:
        evaluation = tonalasr.evaluate(clips_of(THAI + LAO, "test"), model)
        return name, *(cell(evaluation.score(measure)) for measure in MEASURES)

    items, job = aligned(clips_of(THAI + LAO + SENTENCES, "train"))
    rows = [row(name, trained(items, job, changes)) for name, changes in WITHOUT.items()]
    rows.append(row("Running speech", trained([item for item in items if len(item.syllables) == 1], job, {})))
    print_markdown(("Left out", *map(str.capitalize, MEASURES)), rows)


def lao() -> None:
    clips = clips_of(LAO, None)
    items, job = aligned([*clips_of(THAI + SENTENCES, "train"), *clips])
    outcomes: list[Outcome] = []
    for speaker in sorted({clip.speaker for clip in clips if clip.tone}):
        model = trained([item for item in items if item.speaker != speaker], job, {})
        outcomes += tonalasr.evaluate([clip for clip in clips if clip.speaker == speaker], model).outcomes
    pooled = Evaluation(tuple(outcomes))
    scores = pooled.by_speaker("tone") | {"All": pooled.score("tone")}
    print_markdown(
        ("Speaker left out", "Clips", "Tone"), [(name, s.total, cell(s)) for name, s in scores.items()]
    )
    print("Recall:", ", ".join(f"{tone} {s.right}/{s.total}" for tone, s in pooled.recall("tone").items()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("question", choices=("parts", "lao"))
    question = {"parts": parts, "lao": lao}[parser.parse_args().question]
    require_data()
    with threadpool_limits(1):
        question()
