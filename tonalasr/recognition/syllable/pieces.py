"""The stretches of aligned speech that training draws from, and how often it draws each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.language import Syllable, quality_of
from tonalasr.recognition.neural.studio import balancing
from tonalasr.recognition.syllable.alignment import Utterance
from tonalasr.recognition.syllable.units import VOWEL_STATES

_PAUSE_FRAMES = 15  # a syllable before a pause this long is said much as it would be alone
_MARGIN_FRAMES = 25
_RUN_SYLLABLES = 4


@dataclass(frozen=True, eq=False)
class Piece:
    """Frames `first:last` of an utterance. Silence extends them to `earliest:latest`.

    `kind` is "alone" for a syllable said by itself, "final" for one before a pause, "inner" for one cut
    from the middle of speech, and "run" for several together, which have no `syllable`.
    """

    utterance: Utterance
    kind: str
    syllable: Syllable | None
    earliest: int
    first: int
    last: int
    latest: int
    speaker_octave: float


def speaker_octaves(utterances: Sequence[Utterance]) -> dict[str, float]:
    voiced: dict[str, list[np.ndarray]] = {}
    for item in utterances:
        in_vowel = (item.labels < VOWEL_STATES) & (item.analysis.f0_hz > 0)
        voiced.setdefault(item.speaker, []).append(item.analysis.octaves()[in_vowel])
    joined = {speaker: np.concatenate(parts) for speaker, parts in voiced.items()}
    return {speaker: float(np.median(values)) if len(values) else 0.0 for speaker, values in joined.items()}


def cut_pieces(utterances: Sequence[Utterance]) -> list[Piece]:
    pieces, octaves = [], speaker_octaves(utterances)
    for item in utterances:
        owner, count = item.owner, len(item.syllables)
        spans = [np.flatnonzero(owner == index)[[0, -1]] + [0, 1] for index in range(count)]
        ends, starts = [0, *(span[1] for span in spans)], [*(span[0] for span in spans), len(owner)]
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
            pieces.append(Piece(item, kind, syllable, earliest, first, last, latest, octaves[item.speaker]))
    return pieces


def chances(pieces: Sequence[Piece], shares: Mapping[str, float]) -> np.ndarray:
    """(pieces,) probability of drawing each. `shares` weighs the kinds against each other.

    Within a kind, rare speakers, words and vowels are drawn more often, and so are unhurried syllables.
    """
    result = np.zeros(len(pieces))
    for kind, share in shares.items():
        rows = [k for k, piece in enumerate(pieces) if piece.kind == kind]
        own = [pieces[k] for k in rows]
        weights = balancing([p.utterance.speaker for p in own], 0.5)
        if kind != "run":
            weights *= balancing([p.syllable for p in own], 0.65)
            weights *= balancing([p.syllable and quality_of(p.syllable.vowel) for p in own], 0.5)
        if kind == "inner":
            weights *= [
                min(int(np.sum(p.utterance.labels[p.first : p.last] < VOWEL_STATES)), 20) ** 1.5 for p in own
            ]
        if rows:
            result[rows] = share * weights / weights.sum()
    return result / result.sum()
