"""Transcribed speech with the state of each frame, which is what the acoustic models learn from."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tonalasr.audio.endpoints import runs
from tonalasr.audio.resynthesis import pitch_marks
from tonalasr.audio.signal import Audio
from tonalasr.corpus import Clip
from tonalasr.features.filterbank import HOP, RATE, Analysis
from tonalasr.language import LANGUAGES, QUALITIES, Syllable, quality_of
from tonalasr.progress import tracked
from tonalasr.recognition.acoustic.context import FIRST_VARIANT, PAUSE, PLAIN
from tonalasr.recognition.acoustic.small_networks import SmallNetworks
from tonalasr.recognition.acoustic.units import (
    SILENCE,
    SONORANT_STATES,
    STATES,
    VOICELESS_STATES,
    VOWEL_STATES,
    by_length,
    can_model,
    merge_lengths,
    states_of,
)
from tonalasr.recognition.decoding.decoder import favour_pauses
from tonalasr.recognition.decoding.forced_alignment import TranscriptGraph
from tonalasr.recognition.frontend.rejection import is_background
from tonalasr.recognition.frontend.segment import Segment, syllable_segment, whole_segment
from tonalasr.recognition.options import AlignmentOptions
from tonalasr.recognition.training.augmentation import Speech
from tonalasr.recognition.training.training_set import TrainingJob

_LONGEST_S = 60.0
_MISLABELLED, _MOST_MISLABELLED = 3.5, 0.03  # log odds against the label; share of the clips
_ALIGNMENT = AlignmentOptions(untranscribed_cost=1000.0)  # a training transcript is taken to be whole
_PAUSE_BONUS = 0.25  # a frame: pauses outlast sounds


@dataclass(frozen=True, eq=False)
class TranscribedSpeech(Speech):
    syllables: tuple[Syllable, ...]
    speaker: str
    language: str
    labels: np.ndarray
    """Each frame's state, with its vowel's length told."""
    owner: np.ndarray
    """Each frame's syllable, and -1 in a pause."""

    @cached_property
    def spans(self) -> np.ndarray:
        """(syllables, 2) the first frame of each, and one past its last."""
        return np.concatenate([runs(self.owner == k) for k in range(len(self.syllables))])


def _evenly_labelled(segment: Segment, syllables: tuple[Syllable, ...], clip: Clip) -> TranscribedSpeech:
    """The sounding frames, shared evenly among the transcript's states."""
    analysis = segment.analysis
    sounding = ~is_background(analysis) & (analysis.level_db() > -30)
    states = np.array([(state, k) for k, syllable in enumerate(syllables) for state in states_of(syllable)])
    table = np.tile([SILENCE, -1], (len(analysis), 1))
    table[sounding] = states[np.linspace(0, len(states), sounding.sum(), endpoint=False).astype(int)]
    marks = pitch_marks(segment.samples, RATE, analysis.f0_hz, HOP)
    return TranscribedSpeech(
        segment.samples, analysis, marks, syllables, clip.speaker, clip.language, *table.T
    )


def transcript_of(clip: Clip) -> tuple[Syllable, ...]:
    """Empty unless the clip is Thai or Lao and every sound is known. A bare vowel is said alone."""
    syllables = clip.syllables
    if not syllables and clip.vowel:
        syllables = (Syllable(clip.onset or "ʔ", clip.vowel, clip.coda or "", clip.tone),)
    return syllables if clip.language in LANGUAGES and all(map(can_model, syllables)) else ()


def read_transcribed(job: TrainingJob) -> list[TranscribedSpeech]:
    """The job's clips, labelled evenly."""

    def analyse(clip: Clip, audio: Audio) -> TranscribedSpeech | str:
        syllables = transcript_of(clip)
        if len(syllables) > 1 and audio.duration_s > _LONGEST_S:
            return f"it lasts over {_LONGEST_S:.0f} s; cut it into sentences"
        segment = whole_segment(audio) if len(syllables) > 1 else syllable_segment(audio, whole_under_s=0)
        if isinstance(segment, str):
            return segment
        if len(segment.frames) < 12 * len(syllables) + 3:
            return "it is too short for its transcript"
        return _evenly_labelled(segment, syllables, clip)

    items, need = [], "a Thai or Lao transcript (for other labels, use the recipe 'hybrid')"
    for clip, item in job.training_set.analysed(
        lambda clip: bool(transcript_of(clip)), need, analyse, job.progress
    ):
        if isinstance(item, str):
            job.training_set.skip(clip, item)
        else:
            items.append(item)
    return items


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


def realigned(item: TranscribedSpeech, scores: np.ndarray) -> TranscribedSpeech | None:
    """`item` on the best path through (frames, states) scores; None if it is too short for its transcript."""
    scores = scores[:, merge_lengths(PLAIN)]
    scores[:, PAUSE] += _PAUSE_BONUS
    scores[:, PAUSE + 1] = scores[:, PAUSE]
    words = TranscriptGraph([[[s]] for s in item.syllables], _ALIGNMENT, by_state=True).align([scores])
    if words is None:
        return None
    labels, owner = np.full(len(scores), SILENCE), np.full(len(scores), -1)
    for number, (syllable, word) in enumerate(zip(item.syllables, words, strict=True)):
        labels[word.start : word.end] = np.repeat(states_of(syllable), word.state_frames)
        owner[word.start : word.end] = number
    return replace(item, labels=labels, owner=owner)


def aligned_by(
    acoustic: SmallNetworks, items: list[TranscribedSpeech], job: TrainingJob
) -> list[TranscribedSpeech]:
    """Realigned, and without the single syllables whose vowel is plainly not the one in their label."""
    aligned: list[TranscribedSpeech] = []
    doubted: list[TranscribedSpeech] = []
    for item in tracked(items, "Realigning transcripts", job.progress):
        is_alone = len(item.syllables) == 1
        frames, options = item.analysis.network_frames(), job.recipe.decoding
        posteriors = acoustic.of_frames(frames, item.language, "alone" if is_alone else "connected")
        scores = posteriors.without_length().scores_in_context(options.syllable.prior_weight)
        favour_pauses(scores, item.analysis, options.connected)
        if (
            new := realigned(item, scores[:, FIRST_VARIANT] + 0.5 * phonetic_evidence(item.analysis))
        ) is None:
            continue
        vowels = by_length(posteriors.without_context().logs[new.labels < VOWEL_STATES])
        qualities = np.logaddexp.reduce(vowels, axis=(2, 3)).mean(axis=0)
        gap = qualities.max() - qualities[QUALITIES.index(quality_of(item.syllables[0].vowel))]
        (doubted if is_alone and gap > _MISLABELLED else aligned).append(new)
    # Wrong labels are rare. If many are doubted, it is the networks that do not know these voices yet.
    return aligned if len(doubted) <= _MOST_MISLABELLED * len(items) else aligned + doubted
