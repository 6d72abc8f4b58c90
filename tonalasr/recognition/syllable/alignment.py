"""Finding each sound's frames from transcripts alone, by Gaussian HMMs from a flat start."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.cepstra import dct_matrix, deltas
from tonalasr.features.filterbank import BANDS, Analysis
from tonalasr.hmm.gaussian import Mixtures, variance_floor
from tonalasr.hmm.trellis import viterbi
from tonalasr.language import Syllable
from tonalasr.progress import Progress, tracked
from tonalasr.recognition.neural.studio import Speech
from tonalasr.recognition.syllable.background import is_background
from tonalasr.recognition.syllable.units import (
    SILENCE,
    SONORANT_STATES,
    STATES,
    VOICELESS_STATES,
    VOWEL_STATES,
    Transcript,
    merge_lengths,
    transcript_graph,
)

_COMPONENTS = (1, 1, 1, 1, 2, 3, 4, 4)  # for each pass
_GAUSSIAN_WEIGHT = 0.5  # the features are far from independent
_FRAMES_PER_STATE = 3000  # enough to estimate a mixture


@dataclass(frozen=True, eq=False)
class Utterance(Speech):
    """Transcribed speech. `path` is each frame's state in `transcript`."""

    syllables: tuple[Syllable, ...]
    speaker: str
    language: str
    transcript: Transcript
    path: np.ndarray

    @property
    def labels(self) -> np.ndarray:
        return self.transcript.labels[self.path]

    @property
    def owner(self) -> np.ndarray:
        return self.transcript.owner[self.path]


def utterance(audio: Audio, syllables: Sequence[Syllable], speaker: str, language: str) -> Utterance:
    """Analyse a recording and share its sounding frames evenly among the transcript's states."""
    speech, transcript = Speech.of(audio), transcript_graph(syllables)
    analysis = speech.analysis
    sounding = ~is_background(analysis) & (analysis.level_db() > -30)
    states, path = np.flatnonzero(transcript.owner >= 0), np.zeros(len(analysis), int)
    path[sounding] = states[np.linspace(0, len(states), sounding.sum(), endpoint=False).astype(int)]
    return Utterance(
        speech.samples, analysis, speech.marks, tuple(syllables), speaker, language, transcript, path
    )


def realigned(item: Utterance, scores: np.ndarray) -> Utterance | None:
    """`item` with the best path for (frames, states) scores; None if it is too short for its transcript."""
    _, path = viterbi(item.transcript.graph, scores)
    return None if path is None else replace(item, path=path)


def _cepstra(utterances: Sequence[Utterance]) -> list[np.ndarray]:
    """Cepstra of the bands under 4 kHz, which every recording has, less each speaker's mean; and deltas."""
    static = [
        np.maximum(u.analysis.bands_db()[:, : BANDS - 8], -42) @ dct_matrix(BANDS - 8)[:, :13]
        for u in utterances
    ]
    loud: dict[str, list[np.ndarray]] = {}
    for item, cepstra in zip(utterances, static, strict=True):
        loud.setdefault(item.speaker, []).append(cepstra[item.analysis.level_db() > -20])
    means = {speaker: np.concatenate(parts).mean(axis=0) for speaker, parts in loud.items()}
    result = []
    for item, cepstra in zip(utterances, static, strict=True):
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


def phonetic_evidence(analysis: Analysis) -> np.ndarray:
    """(frames, states) log weights from what holds for anyone: vowels are voiced and loud, pauses not.

    Without them a flat start lets each sound swallow the background next to it.
    """
    level_db, voiced = analysis.level_db(), analysis.f0_hz > 0
    table = np.zeros((len(analysis), STATES))
    table[:, :SILENCE] -= 12.0 * is_background(analysis)[:, None]
    table[:, SILENCE] -= np.maximum(level_db + 15, 0) + 4.0 * (voiced & (level_db > -28))
    table[:, :VOWEL_STATES] -= (3.0 * ~voiced + 0.4 * np.maximum(-22 - level_db, 0))[:, None]
    table[:, SONORANT_STATES] -= (2.0 * ~voiced + 0.4 * np.maximum(-32 - level_db, 0))[:, None]
    table[:, VOICELESS_STATES] -= 5.0 * (voiced & (level_db > -12))[:, None]
    return table


def _scores(mixtures: Mixtures, item: Utterance, frames: np.ndarray) -> np.ndarray:
    used = np.unique(item.transcript.graph.emission)
    table = phonetic_evidence(item.analysis)
    table[:, used] += _GAUSSIAN_WEIGHT * mixtures.of_states(used).scores(frames)
    return table


def flat_start(utterances: Sequence[Utterance], progress: Progress) -> list[Utterance]:
    """Viterbi training from even segments. Utterances too short for their transcripts are left out."""
    items, features = list(utterances), _cepstra(utterances)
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
