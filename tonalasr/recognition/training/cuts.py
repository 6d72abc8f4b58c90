"""The stretches of aligned speech that training draws from, and how often it draws each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.language import Syllable, quality_of
from tonalasr.recognition.acoustic.units import VOWEL_STATES
from tonalasr.recognition.training.augmentation import balancing
from tonalasr.recognition.training.transcribed import TranscribedSpeech

_PAUSE_FRAMES = 15  # a syllable before a pause this long is said much as it would be alone
_MARGIN_FRAMES = 25
_RUN_SYLLABLES = 4


@dataclass(frozen=True, eq=False)
class Cut:
    """Frames `first:last` of a recording. Silence extends them to `earliest:latest`.

    `kind` is "alone" for a syllable said by itself, "final" for one before a pause, "inner" for one cut
    from the middle of speech, and "run" for several together, which have no `syllable`.
    """

    speech: TranscribedSpeech
    kind: str
    syllable: Syllable | None
    earliest: int
    first: int
    last: int
    latest: int
    speaker_octave: float


def speaker_octaves(items: Sequence[TranscribedSpeech]) -> dict[str, float]:
    voiced: dict[str, list[np.ndarray]] = {}
    for item in items:
        in_vowel = (item.labels < VOWEL_STATES) & (item.analysis.f0_hz > 0)
        voiced.setdefault(item.speaker, []).append(item.analysis.octaves()[in_vowel])
    joined = {speaker: np.concatenate(parts) for speaker, parts in voiced.items()}
    return {speaker: float(np.median(values)) if len(values) else 0.0 for speaker, values in joined.items()}


def cuts_of(items: Sequence[TranscribedSpeech]) -> list[Cut]:
    cuts, octaves = [], speaker_octaves(items)
    for item in items:
        count, ends, starts = (
            len(item.syllables),
            [0, *item.spans[:, 1]],
            [*item.spans[:, 0], len(item.owner)],
        )
        chosen: list[tuple[str, int, int]] = []
        for index in range(count):
            is_final = index == count - 1 or starts[index + 1] - ends[index + 1] >= _PAUSE_FRAMES
            chosen.append(("alone" if count == 1 else "final" if is_final else "inner", index, index))
            if index % 2 == 0 and index < count - 1:
                chosen.append(("run", index, min(index + _RUN_SYLLABLES, count) - 1))
        for kind, head, tail in chosen:
            first, last = starts[head], ends[tail + 1]
            earliest = max(ends[head], first - _MARGIN_FRAMES)
            latest = min(starts[tail + 1], last + _MARGIN_FRAMES)
            syllable = None if kind == "run" else item.syllables[head]
            cuts.append(Cut(item, kind, syllable, earliest, first, last, latest, octaves[item.speaker]))
    return cuts


def chances(cuts: Sequence[Cut], shares: Mapping[str, float]) -> np.ndarray:
    """(cuts,) probability of drawing each. `shares` weighs the kinds against each other.

    Within a kind, rare speakers, words and vowels are drawn more often, and so are unhurried syllables.
    """
    result = np.zeros(len(cuts))
    for kind, share in shares.items():
        rows = [k for k, cut in enumerate(cuts) if cut.kind == kind]
        own = [cuts[k] for k in rows]
        weights = balancing([p.speech.speaker for p in own], 0.5)
        if kind != "run":
            weights *= balancing([p.syllable for p in own], 0.65)
            weights *= balancing([p.syllable and quality_of(p.syllable.vowel) for p in own], 0.5)
        if kind == "inner":
            weights *= [
                min(int(np.sum(p.speech.labels[p.first : p.last] < VOWEL_STATES)), 20) ** 1.5 for p in own
            ]
        if rows:
            result[rows] = share * weights / weights.sum()
    return result / result.sum()
