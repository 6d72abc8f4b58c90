"""Finding each sound's frames from transcripts alone, by Gaussian HMMs from a flat start."""

from collections.abc import Sequence

import numpy as np

from tonalasr.features.cepstra import dct_matrix, deltas
from tonalasr.features.filterbank import BANDS
from tonalasr.hmm.gaussian import Mixtures, variance_floor
from tonalasr.progress import Progress, tracked
from tonalasr.recognition.acoustic.units import (
    SILENCE,
    STATES,
    merge_lengths,
    states_of,
)
from tonalasr.recognition.training.transcribed import TranscribedSpeech, phonetic_evidence, realigned

_COMPONENTS = (1, 1, 1, 1, 2, 3, 4, 4)  # for each pass
_GAUSSIAN_WEIGHT = 0.5  # the features are far from independent
_FRAMES_PER_STATE = 3000  # enough to estimate a mixture


def _cepstra(speeches: Sequence[TranscribedSpeech]) -> list[np.ndarray]:
    """Cepstra of the bands under 4 kHz, which every recording has, less each speaker's mean; and deltas."""
    static = [
        np.maximum(u.analysis.bands_db()[:, : BANDS - 8], -42) @ dct_matrix(BANDS - 8)[:, :13]
        for u in speeches
    ]
    loud: dict[str, list[np.ndarray]] = {}
    for item, cepstra in zip(speeches, static, strict=True):
        loud.setdefault(item.speaker, []).append(cepstra[item.analysis.level_db() > -20])
    means = {speaker: np.concatenate(parts).mean(axis=0) for speaker, parts in loud.items()}
    result = []
    for item, cepstra in zip(speeches, static, strict=True):
        cepstra[:, 1:] -= means[item.speaker][1:]
        slope = deltas(cepstra)
        voicing = np.convolve(item.analysis.f0_hz > 0, np.ones(3), "same") + item.analysis.periodicity
        result.append(np.column_stack([cepstra, slope, deltas(slope), voicing]).astype(np.float32))
    return result


def _refit(old: Mixtures, frames: np.ndarray, states: np.ndarray, floor: np.ndarray) -> Mixtures:
    order = np.argsort(states, kind="stable")
    parts = []
    for state, rows in enumerate(np.split(order, np.searchsorted(states[order], np.arange(1, STATES)))):
        part = old.of_states([state])
        own = frames[rows[:: len(rows) // _FRAMES_PER_STATE + 1]].astype(float)
        for _ in range(2 if len(own) else 0):
            part = part.reestimated(own, np.ones((len(own), 1)), floor)
        parts.append(part)
    return Mixtures.joined(parts)


def _scores(mixtures: Mixtures, item: TranscribedSpeech, frames: np.ndarray) -> np.ndarray:
    syllables = {syllable for readings in item.words for reading in readings for syllable in reading}
    used = np.unique(merge_lengths(np.concatenate([[SILENCE], *map(states_of, syllables)])))
    table = phonetic_evidence(item.analysis)
    table[:, used] += _GAUSSIAN_WEIGHT * mixtures.of_states(used).scores(frames)
    return table


def flat_start(speeches: Sequence[TranscribedSpeech], progress: Progress) -> list[TranscribedSpeech]:
    """Viterbi training from even segments. Items too short for their transcripts are left out."""
    items, features = list(speeches), _cepstra(speeches)
    frames = np.concatenate(features)
    floor = variance_floor(frames, 0.05)
    fits = [True] * len(items)
    mixtures = None
    for components in tracked(_COMPONENTS, "Aligning transcripts", progress):
        states = merge_lengths(np.concatenate([item.labels for item in items]))
        if mixtures is None or components == 1:
            mixtures = Mixtures.from_assignment(frames, states, STATES, floor)
        else:
            grown = mixtures.split() if components > mixtures.weights.shape[1] else mixtures
            mixtures = _refit(grown, frames, states, floor)
        for k, item in enumerate(items):
            aligned = realigned(item, _scores(mixtures, item, features[k]))
            items[k], fits[k] = aligned or item, aligned is not None
    return [item for item, fit in zip(items, fits, strict=True) if fit]
