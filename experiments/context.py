"""What context gains in running speech: states in context, tones in context, and the bigram.

    python experiments/context.py

The models are small throw-aways, trained on the same examples from the `train` speakers.
"""

from dataclasses import replace

import numpy as np
from data_folder import (
    LAO,
    SENTENCES,
    THAI,
    cell,
    clips_of,
    error_cell,
    job_for,
    print_markdown,
    require_data,
)
from threadpoolctl import threadpool_limits

import tonalasr
from tonalasr.recognition.connected import training
from tonalasr.recognition.connected.ear import Ear
from tonalasr.recognition.connected.parts import RunningParts
from tonalasr.recognition.connected.tones import IS_CONTEXT
from tonalasr.recognition.neural.training import train_networks
from tonalasr.recognition.syllable.emissions import Emissions
from tonalasr.recognition.syllable.training import aligned_speech
from tonalasr.recognition.syllable.units import STATES

SMALL = {"network": {"running_passes": 2.5}, "augmentation": {"copies": 20.0}}
CORPORA = ("thai-lotus", "thai-commands")


def main() -> None:
    model = tonalasr.load_model("th")
    bundled = Ear.of(model).recogniser
    job = job_for(clips_of(THAI + LAO + SENTENCES, "train"), tonalasr.load_recipe("syllable").changed(SMALL))
    items, job = aligned_speech(job, bundled.emissions, np.random.default_rng(0)), training.running_job(job)
    examples = training.running_examples(items, job, np.random.default_rng(0))
    in_context = training.train_emissions(examples, None, job, np.random.default_rng(0))
    plain = Emissions(
        *train_networks(examples, training.shares_drawn(STATES), None, job, np.random.default_rng(0))
    )
    measures, *labels = training.tone_rows(examples, "th")
    tones, own_tones = (
        training.train_tones(measures * mask, labels[0], labels[1], None, np.random.default_rng(0))
        for mask in (np.ones_like(IS_CONTEXT), ~IS_CONTEXT)
    )
    for network in own_tones.networks:
        network.parameters[0][IS_CONTEXT] = 0  # an input that was withheld must not count in use
    whole, rows = RunningParts(in_context, {"th": tones}, bundled.running.bigrams), []
    for name, parts in {
        "Nothing": whole,
        "States in context": replace(whole, emissions=plain),
        "Neighbours and the sentence's pitch, for tones": replace(whole, tones={"th": own_tones}),
        "The bigram": replace(whole, bigrams={}),
        "All training on whole sentences": RunningParts(bigrams=whole.bigrams),
    }.items():
        changed = replace(model, recogniser=replace(bundled, running=parts))
        scored = [tonalasr.evaluate_connected(clips_of([corpus], "test"), changed) for corpus in CORPORA]
        cells = [
            (*(error_cell(e.edits(u), False) for u in ("vowel", "syllable")), cell(e.aligned_tones))
            for e in scored
        ]
        rows.append((name, *(" / ".join(pair) for pair in zip(*cells, strict=True))))
    print(f"Each cell is {' / '.join(CORPORA)}.")
    print_markdown(("Left out", "Vowel errors", "Syllable errors", "Tones right, aligned"), rows)


if __name__ == "__main__":
    require_data()
    with threadpool_limits(1):
        main()
