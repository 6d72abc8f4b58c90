"""Measure the bundled model on connected speech by `test` speakers. Prints the tables of docs/connected.md.

python -m experiments.accuracy.connected [PART...]
"""

import argparse
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from threadpoolctl import threadpool_limits

import tonalasr
from experiments.data_folder import DATA, SENTENCES, cell, clips_of, error_cell, print_markdown, require_data
from tonalasr.audio.noise import Condition
from tonalasr.audio.signal import Audio
from tonalasr.corpus import Clip
from tonalasr.evaluation.connected import ConnectedEvaluation, score_connected
from tonalasr.evaluation.edits import paired

UNITS = ("vowel", "tone", "syllable")
DIGITS = ("ศูนย์", "หนึ่ง", "สอง", "สาม", "สี่", "ห้า", "หก", "เจ็ด", "แปด", "เก้า")
_SHUFFLES = 5


@cache
def strings_of(corpus: str) -> dict[Clip, Audio]:
    """Each speaker's clips, shuffled several times and joined in fives with nothing between them."""
    clips, rng, strings = clips_of([corpus], "test"), np.random.default_rng(0), dict[Clip, Audio]()
    for speaker in sorted({clip.speaker for clip in clips}):
        own = [
            (clip, clip.load().resampled(16000))
            for clip in clips
            if clip.speaker == speaker and clip.syllables
        ]
        order = np.concatenate([rng.permutation(len(own)) for _ in range(_SHUFFLES)])
        for five in order[: len(order) // 5 * 5].reshape(-1, 5):
            parts = [own[k][0] for k in five]
            words, text = tuple(part.syllables for part in parts), " ".join(part.text for part in parts)
            clip = Clip(parts[0].path, len(strings), speaker, parts[0].language, text=text, words=words)
            strings[clip] = Audio(np.concatenate([own[k][1].samples for k in five]), 16000)
    return strings


def joined(corpus: str, words: Sequence[str] = ()) -> ConnectedEvaluation:
    strings, listed = strings_of(corpus), tonalasr.read_word_list(words) if words else None
    return score_connected(list(strings), words=listed, load=strings.__getitem__)


@cache
def sentences(corpus: str) -> ConnectedEvaluation:
    return tonalasr.evaluate_connected(clips_of([corpus], "test"))


def free() -> None:
    known, lotus = {clip.syllables for clip in clips_of(SENTENCES, "train")}, sentences("thai-lotus")
    noisy = Condition(str(next((DATA / "noise" / "test").glob("babble*"))), 10.0)
    scored = {
        "`thai-lotus`": lotus,
        "its sentences that no training speaker read": replace(
            lotus, outcomes=tuple(o for o in lotus.outcomes if o.clip.syllables not in known)
        ),
        "`thai-lotus` in babble at 10 dB": score_connected(clips_of(["thai-lotus"], "test"), None, noisy),
        **{f"`{corpus}`": sentences(corpus) for corpus in ("thai-commands", "thai-phrases")},
        **{f"`{name}` in fives": joined(name) for name in ("thai-words", "thai-syllables", "lao-syllables")},
    }
    rows = [
        (
            name,
            f"{len(e.outcomes)}, {e.edits().total}",
            *(error_cell(e.edits(u)) for u in UNITS),
            cell(e.aligned_tones),
        )
        for name, e in scored.items()
    ]
    print_markdown(
        ("Speech", "Clips, syllables", "Vowels", "Tones", "Syllables", "Tones right, aligned"), rows
    )


def listed() -> None:
    words = sorted({clip.text for clip in clips_of(["thai-words"], "train")})
    commands = tonalasr.read_word_list(sorted({clip.text for clip in clips_of(["thai-commands"], "train")}))
    spoken = tonalasr.evaluate_connected(clips_of(["thai-commands"], "test"), words=commands)
    scored = {
        f"`thai-words` in fives, its {len(words)} words": joined("thai-words", words),
        "The same with only the digits listed, so that the rest should be rejected": joined(
            "thai-words", DIGITS
        ),
        f"`thai-commands`, its {len(commands.entries.parts)} commands": spoken,
    }
    rows = []
    for name, e in scored.items():
        whole = np.mean([list(o.words[0]) == list(o.words[1]) for o in e.outcomes])
        rows.append(
            (
                name,
                f"{len(e.outcomes)}, {e.edits('word').total}",
                error_cell(e.edits("word")),
                f"{100 * whole:.1f}",
            )
        )
    print_markdown(("Speech and list", "Clips, words", "Word errors", "Clips wholly right"), rows)
    model, digits, clips = (
        tonalasr.load_model(),
        tonalasr.read_word_list(DIGITS),
        clips_of(["thai-words"], "test"),
    )
    for name, own in {
        "digits": [clip for clip in clips if clip.text in DIGITS],
        "other words": [clip for clip in clips if clip.text not in DIGITS],
        "phrases": clips_of(["thai-phrases"], "test"),
    }.items():
        rejected = sum(
            model.recognize_connected(clip.load(), words=digits).rejected is not None for clip in own
        )
        print(f"With the digits listed, {rejected} of {len(own)} {name} are rejected")


def confidence() -> None:
    rows = []
    answers: dict[str, list[tuple[float, bool]]] = {"vowel": [], "tone": []}
    for outcome in (o for corpus in SENTENCES for o in sentences(corpus).outcomes):
        for i, j in paired(*outcome.strings("vowel")):
            if j is not None:
                heard, said = outcome.phrase.syllables[j], None if i is None else outcome.clip.syllables[i]
                answers["vowel"].append(
                    (heard.confidence or 0, said is not None and said.vowel == heard.vowel)
                )
                answers["tone"].append(
                    (heard.tone_confidence or 0, said is not None and said.tone == heard.tone)
                )
    for low, high in ((0, 0.6), (0.6, 0.8), (0.8, 0.95), (0.95, 1)):
        bands = [np.array([a for a in own if low < a[0] <= high]) for own in answers.values()]
        cells = [
            (len(band), f"{100 * band[:, 0].mean():.0f}", f"{100 * band[:, 1].mean():.1f}") for band in bands
        ]
        rows.append((f"{low} to {high}", *cells[0], *cells[1]))
    print_markdown(("Confidence", "Vowels", "Mean", "Right", "Tones", "Mean", "Right"), rows)


def speed() -> None:
    """From samples in memory to the answer, on one thread, once the model and its graph are loaded."""
    model, rows = tonalasr.load_model(), []
    words = tonalasr.read_word_list(sorted({clip.text for clip in clips_of(["thai-words"], "train")}))
    lotus, fives = (
        [clip.load() for clip in clips_of(["thai-lotus"], "test")],
        list(strings_of("thai-words").values()),
    )
    for name, recordings, own in (
        ("`thai-lotus`", lotus, None),
        ("`thai-words` in fives", fives, None),
        ("The same with the word list", fives, words),
    ):
        model.recognize_connected(recordings[0], words=own)
        began = time.perf_counter()
        for audio in recordings:
            model.recognize_connected(audio, words=own)
        rows.append(
            (name, f"{sum(audio.duration_s for audio in recordings) / (time.perf_counter() - began):.0f}")
        )
    print_markdown(("Speech", "Times faster than real time"), rows)


PARTS = {part.__name__: part for part in (free, listed, confidence, speed)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    chosen = parser.parse_args().parts or PARTS
    if unknown := set(chosen) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}")
    require_data()
    with threadpool_limits(1):
        for name in chosen:
            PARTS[name]()
