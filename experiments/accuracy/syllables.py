"""Measure the bundled models on the `test` speakers of a data folder. Prints the tables of docs/results.md.

python -m experiments.accuracy.syllables [PART...]
"""

import argparse
import time
from collections.abc import Sequence
from functools import cache

import numpy as np

import tonalasr
from experiments.accuracy.pitch import ours, pitch_errors, praat
from experiments.data_folder import DATA, LAO, THAI, cell, clips_of, print_markdown, require_data
from tonalasr.audio.files import find_audio
from tonalasr.evaluation.scores import MEASURES, Evaluation, Outcome, Score, score
from tonalasr.language import TONES, VOWEL_CLASSES

CORPORA = (*THAI, *LAO)


@cache
def tested(corpus: str) -> Evaluation:
    return tonalasr.evaluate(clips_of([corpus], "test"))


def outcomes_of(corpora: Sequence[str]) -> tuple[Outcome, ...]:
    return tuple(outcome for corpus in corpora for outcome in tested(corpus).outcomes)


def accuracy() -> None:
    from experiments.benchmarks import peer as peer_baseline

    peers = {group: peer_baseline.train(clips_of(group, "train")) for group in (THAI, LAO)}
    rows = []
    for corpus in CORPORA:
        clips = clips_of([corpus], "test")
        language, peer = clips[0].language, peers[THAI if corpus in THAI else LAO]
        plain = [Outcome(c, tonalasr.Result(language, peer_baseline.recognise(peer, c))) for c in clips]
        for name, outcomes in {
            f"`{language}`": tested(corpus).outcomes,
            f"`{language}-thesis`": tonalasr.evaluate(clips, f"{language}-thesis").outcomes,
            "librosa MFCC + hmmlearn": tuple(plain),
        }.items():
            scores = [score(outcomes, measure) for measure in (*MEASURES, "onset", "coda")]
            told = 6 if name == f"`{language}`" else 4 if "thesis" in name else 3
            low, high = scores[0].interval or (0, 0)
            cells = [cell(s) if k < told else "-" for k, s in enumerate(scores)]
            rows.append(
                (
                    f"`{corpus}`, {len(clips)}",
                    name,
                    f"{cells[0]} ({100 * low:.0f}-{100 * high:.0f})",
                    *cells[1:],
                )
            )
    print_markdown(
        ("Corpus, clips", "Model", "Vowel (95% interval)", "Quality", "Length", "Tone", "Onset", "Coda"), rows
    )


def recall() -> None:
    both = {code: Evaluation(outcomes_of(group)) for code, group in (("th", THAI), ("lo", LAO))}
    for measure, labels in (("class", VOWEL_CLASSES), ("tone", TONES)):
        for code, evaluation in both.items():
            found = evaluation.recall(measure)
            counts = ((label, found.get(label, Score(0, 0))) for label in labels[code])
            print(f"- `{code}`:", ", ".join(f"{label} {s.right}/{s.total}" for label, s in counts))
    print()


def calibration() -> None:
    outcomes, rows = [o for o in outcomes_of(CORPORA) if o.result.vowel], []
    for low, high in ((0, 0.6), (0.6, 0.8), (0.8, 0.95), (0.95, 1.001)):
        row = [f"{low} to {min(high, 1)}"]
        for measure, field in (("vowel", "confidence"), ("tone", "tone_confidence")):
            own = [o for o in outcomes if o.pair(measure)[0] and low <= getattr(o.result, field) < high]
            said = np.mean([getattr(o.result, field) for o in own])
            row += [str(len(own)), f"{100 * said:.0f}", cell(score(own, measure))]
        rows.append(row)
    print_markdown(("Confidence", "Vowels", "Mean", "Right", "Tones", "Mean", "Right"), rows)


def rejection() -> None:
    model, rows = tonalasr.load_model("th"), []
    for folder in ("inputs/no-speech", "noise/events"):
        results = [model.recognize(path) for path in find_audio(DATA / folder)]
        rows.append((f"`{folder}`", len(results), sum(bool(r.rejected) for r in results), "-"))
    phrases = [model.recognize(clip.load()) for clip in clips_of(["thai-phrases"], "test")]
    for name, results in {
        "Single syllables": [o.result for o in outcomes_of(CORPORA)],
        "`thai-phrases`": phrases,
    }.items():
        rows.append(
            (
                name,
                len(results),
                sum(bool(r.rejected) for r in results),
                str(sum(bool(r.warning) for r in results)),
            )
        )
    print_markdown(("Recordings", "Clips", "Rejected", "Warned of several syllables"), rows)


def adaptation() -> None:
    """Twelve random clips adapt the model to each speaker who has enough; their other clips are scored."""
    speakers: dict[str, list[Outcome]] = {}
    for outcome in outcomes_of(["thai-syllables", *LAO]):
        speakers.setdefault(outcome.clip.speaker, []).append(outcome)
    before: list[Outcome] = []
    after: list[Outcome] = []
    seconds = []
    for own in speakers.values():
        for seed in range(5):
            shuffled = [own[k] for k in np.random.default_rng(seed).permutation(len(own))]
            began = time.process_time()
            model = tonalasr.adapt([outcome.clip for outcome in shuffled[:12]])
            seconds.append(time.process_time() - began)
            before += shuffled[12:]
            after += tonalasr.evaluate([outcome.clip for outcome in shuffled[12:]], model).outcomes
    rows = []
    for measure in ("vowel", "tone"):
        old, new = score(before, measure), score(after, measure)
        rows.append(
            (
                measure,
                old.total,
                cell(old),
                cell(new),
                f"{(new.right - old.right) / (old.total - old.right):.0%}",
            )
        )
    print_markdown(("", "Answers", "Before", "After", "Errors removed"), rows)
    print(f"{len(speakers)} speakers; adapting took {np.median(seconds):.1f} s of one core\n")


def noise() -> None:
    rows = []
    for corpus in THAI:
        clips = clips_of([corpus], "test")
        noises = find_audio(DATA / "noise" / "test")
        noisy = [o for path in noises for o in tonalasr.evaluate(clips, noise=path, snr_db=10).outcomes]
        pairs = ((score(tested(corpus).outcomes, m), score(noisy, m)) for m in ("vowel", "tone"))
        rows.append((f"`{corpus}`, {len(clips)}", *(cell(s) for pair in pairs for s in pair)))
    print_markdown(("Corpus, clips", "Vowel, clean", "At 10 dB", "Tone, clean", "At 10 dB"), rows)


def pitch() -> None:
    trackers = {"`correlation` (default)": ours("correlation"), "`clipped`": ours("clipped"), "Praat": praat}
    paths, rows = sorted((DATA / "pitch").glob("*.flac")), []
    for name, tracker in trackers.items():
        shares = *pitch_errors(paths, tracker), pitch_errors(paths[1::2], tracker)[0]
        rows.append((name, *(f"{100 * share:.1f}" for share in shares)))
    print_markdown(("Tracker", "Frames wrong", "Gross errors", "Frames wrong, untuned half"), rows)


def main() -> None:
    parts = {
        part.__name__: part for part in (accuracy, recall, calibration, rejection, adaptation, noise, pitch)
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", nargs="*", help=", ".join(parts))
    chosen = parser.parse_args().part or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part {unknown.pop()!r}")
    require_data()
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()
