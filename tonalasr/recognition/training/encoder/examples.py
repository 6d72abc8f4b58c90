"""What the encoder learns from. Each step's examples are drawn and distorted anew, from the step's number."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tonalasr.audio.endpoints import runs
from tonalasr.audio.impostors import drone, impostor, stray_sound
from tonalasr.audio.signal import Audio, peak
from tonalasr.features.filterbank import HOP, RATE, analyse, level_db_of
from tonalasr.features.log_mel import log_mels, mel_power
from tonalasr.language import LANGUAGES, TONES
from tonalasr.recognition.acoustic.context import CONTEXT_STATES, PAUSE, in_context
from tonalasr.recognition.acoustic.encoder_layers import (
    TONE_OUTPUTS,
    TRIMMED_FRAMES,
    EncoderInput,
    prosody_inputs,
)
from tonalasr.recognition.acoustic.units import SILENCE
from tonalasr.recognition.frontend.segment import PAUSE_FRAMES
from tonalasr.recognition.training.augmentation import Augmenter, balancing, training_noises
from tonalasr.recognition.training.cuts import Cut, chances, cuts_of, speaker_octaves
from tonalasr.recognition.training.encoder.melodies import Melodies, in_rhyme, is_short_and_dead
from tonalasr.recognition.training.passages import joined_syllables, wandering_stretch
from tonalasr.recognition.training.syllable_examples import cut_stretch, shortened
from tonalasr.recognition.training.training_set import TrainingJob
from tonalasr.recognition.training.transcribed import TranscribedSpeech

_KINDS = {"syllable": 0.52, "phrase": 0.41, "list": 0.02, "impostor": 0.035, "noise": 0.015}
"""The share of the examples of each kind. A phrase lasts three times as long as a syllable."""
_CUT_SHARES = {"alone": 0.58, "final": 0.24, "inner": 0.18}
_PHRASE_FRAMES, _PHRASE_TEMPOS = (120, 430), (0.68, 1.2)
_MOST_FRAMES = 560
_NO_TONE = -1


class EncoderExample(NamedTuple):
    """With each frame's state of `context`, and its tone among those of both languages, or -1."""

    inputs: EncoderInput
    states: np.ndarray
    tones: np.ndarray


class _Said(NamedTuple):
    samples: np.ndarray
    states: np.ndarray
    tones: np.ndarray
    octave: float = 0.0
    language: str = ""


def _tone_number(tone: str | None, language: str) -> int:
    return LANGUAGES.index(language) * TONE_OUTPUTS + TONES[language].index(tone) if tone else _NO_TONE


class ExampleMaker:
    """For one thread at a time."""

    def __init__(self, items: Sequence[TranscribedSpeech], job: TrainingJob) -> None:
        config, self._seed = job.recipe.augmentation, job.recipe.seed
        noises = training_noises(job, items, np.random.default_rng(self._seed))
        self._augmenter = Augmenter(config, noises, SILENCE, self._seed, other_voices=0.35)
        self._rng, self._octaves = self._augmenter.rng, speaker_octaves(items)
        self._cuts = [cut for cut in cuts_of(items) if cut.syllable]
        self._cut_chances = np.cumsum(chances(self._cuts, _CUT_SHARES))
        self._melodies = Melodies(self._cuts, config.synthetic_lao_tones)
        alone: dict[tuple[str, str], list[TranscribedSpeech]] = {}
        for item in (item for item in items if len(item.syllables) == 1):
            alone.setdefault((item.speaker, item.language), []).append(item)
        self._alone = list(alone.values())
        # Phrases are cut around syllables, the rare ones oftener: few texts must not be learnt by heart.
        self._places = [
            (item, k) for item in items if len(item.syllables) > 1 for k in range(len(item.syllables))
        ]
        weights = balancing([(item.language, item.syllables[k]) for item, k in self._places], 0.5)
        weights *= balancing([item.speaker for item, _ in self._places], 0.25)
        self._place_chances = np.cumsum(
            weights * balancing([item.syllables for item, _ in self._places], 0.15)
        )

    def batch(self, step: int, frames: int) -> list[EncoderExample]:
        """Of at least `frames` in all."""
        self._rng.bit_generator.state = np.random.default_rng([self._seed, step]).bit_generator.state
        examples = []
        while frames > 0:
            examples.append(self._recorded(self._said()))
            frames -= len(examples[-1].states)
        return examples

    def _drawn(self, cumulative: np.ndarray) -> int:
        return int(np.searchsorted(cumulative, self._rng.random() * cumulative[-1]))

    def _said(self) -> _Said:
        rng, cut = self._rng, self._cuts[self._drawn(self._cut_chances)]
        kind, distorter = rng.choice(list(_KINDS), p=list(_KINDS.values())), self._augmenter.distorter
        if kind == "phrase" and self._places:
            return self._phrase(*self._places[self._drawn(self._place_chances)])
        if kind == "list" and self._alone:
            return self._list(self._alone[rng.integers(len(self._alone))])
        if kind == "impostor":
            sound = impostor(cut.speech.samples[cut.first * HOP : cut.last * HOP], distorter, rng)
        elif kind == "noise":
            length = HOP * int(rng.integers(80, 300))
            sound = drone(length, distorter, rng) if rng.random() < 0.6 else distorter.background(length)
        else:
            return self._syllable(cut)
        return _Said(
            sound, np.full(len(sound) // HOP, CONTEXT_STATES - 1), np.full(len(sound) // HOP, _NO_TONE)
        )

    def _syllable(self, cut: Cut) -> _Said:
        rng, speech, syllable = self._rng, cut.speech, cut.syllable
        assert syllable is not None
        first = int(rng.integers(max(cut.earliest, cut.first - 15), cut.first + 1))
        labels = speech.labels[first : rng.integers(cut.last, cut.latest + 1)]
        # Cut from the middle of a phrase, a tone is not what it is alone.
        tone = _NO_TONE if cut.kind == "inner" else _tone_number(syllable.tone, speech.language)
        rhyme, stretch, octaves = in_rhyme(labels), None, None
        if self._augmenter.config.resynthesis and rng.random() < (0.55 if cut.kind == "alone" else 0.85):
            stretch = cut_stretch(cut.kind, labels, rng)
            if short := shortened(cut, labels, rng):
                (stretch, labels, syllable), tone = short, _NO_TONE
            voiced = np.flatnonzero(rhyme & (speech.analysis.f0_hz[first:][: len(labels)] > 0))
            borrows = len(voiced) >= max(5, 0.7 * rhyme.sum()) and rng.random() < (
                0.9 if tone == _NO_TONE else 0.45
            )
            if borrows and (melody := self._melodies.draw(is_short_and_dead(syllable), rng)):
                times = np.cumsum(stretch)
                places = np.linspace(times[voiced[0]], times[voiced[-1]], len(melody.octaves))
                octaves, tone = (
                    np.interp(times, places, melody.octaves),
                    _tone_number(melody.tone, melody.language),
                )
        samples, old, octave = self._augmenter.revoiced(
            speech, first, labels, cut.speaker_octave, stretch, octaves
        )
        return _Said(
            samples, in_context(labels)[old], np.where(rhyme, tone, _NO_TONE)[old], octave, speech.language
        )

    def _phrase(self, speech: TranscribedSpeech, place: int) -> _Said:
        rng, (starts, ends), final = self._rng, speech.spans.T, len(speech.syllables) - 1
        head, tail, wanted = place, place, rng.uniform(*_PHRASE_FRAMES)
        while ends[tail] - starts[head] < wanted and (head or tail < final):
            head, tail = (
                (head - 1, tail) if tail == final or (head and rng.random() < 0.5) else (head, tail + 1)
            )
        first = max(ends[head - 1] if head else 0, starts[head] - rng.integers(20))
        last = min(starts[tail + 1] if tail < final else len(speech.labels), ends[tail] + rng.integers(20))
        own = slice(first, min(last, first + _MOST_FRAMES))
        labels, stretch = speech.labels[own], None
        numbers = np.array([_tone_number(syllable.tone, speech.language) for syllable in speech.syllables])
        tones = np.where(in_rhyme(labels), numbers[speech.owner[own]], _NO_TONE)
        if self._augmenter.config.resynthesis and rng.random() < 0.4:
            stretch = wandering_stretch(len(labels), _PHRASE_TEMPOS, rng)
        samples, old, octave = self._augmenter.revoiced(
            speech, first, labels, self._octaves[speech.speaker], stretch
        )
        return _Said(samples, in_context(labels)[old], tones[old], octave, speech.language)

    def _list(self, own: Sequence[TranscribedSpeech]) -> _Said:
        drawn = [own[k] for k in self._rng.integers(len(own), size=self._rng.integers(2, 5))]
        passage = joined_syllables(drawn, self._octaves[own[0].speaker], self._rng)
        tones = np.full(len(passage.labels), _NO_TONE)
        for (first, last), syllable in zip(runs(in_rhyme(passage.labels)), passage.syllables, strict=False):
            tones[first:last] = _tone_number(syllable.tone, passage.language)
        return _Said(
            passage.speech.samples,
            in_context(passage.labels),
            tones,
            passage.speaker_octave,
            passage.language,
        )

    def _recorded(self, said: _Said) -> EncoderExample:
        rng, augmenter, config = self._rng, self._augmenter, self._augmenter.config
        count = min(len(said.samples) // HOP, len(said.states), _MOST_FRAMES)
        before, after = rng.integers(0, 70 if rng.random() < 0.1 else 14, 2) * (rng.random(2) < 0.75)
        after += (count + before + after) % 2
        samples = np.pad(said.samples[: count * HOP], (before * HOP, after * HOP))
        for start, room in ((0, before), (before + count, after)):
            if room > 25 and rng.random() < 0.4:  # a click of the mouse, or a breath
                sound = stray_sound(int(rng.integers(3, room - 15)) * HOP, RATE, rng)
                samples[(start + 7) * HOP :][: len(sound)] += (
                    sound * peak(samples) * 10 ** rng.uniform(-1.5, 0)
                )
        is_clean = rng.random() < 0.2
        samples = augmenter.distorter(
            samples, config.channel / (4 if is_clean else 1), config.noisy_share * (not is_clean)
        )
        samples, own = np.pad(samples, PAUSE_FRAMES * HOP), slice(TRIMMED_FRAMES, -TRIMMED_FRAMES - 1)
        frames = analyse(Audio(samples, RATE)).network_frames()[own]
        margins = np.array([before, after]) + PAUSE_FRAMES - TRIMMED_FRAMES
        states = np.pad(said.states[:count], margins, constant_values=PAUSE)
        states[(states > PAUSE) & (level_db_of(frames) < -20)] = PAUSE
        mels = log_mels(augmenter.processed(mel_power(samples)[own])) + np.float32(rng.normal(0, 0.06))
        prosody = prosody_inputs(frames, said.octave + rng.normal(0, 0.05) if rng.random() < 0.4 else None)
        inputs = EncoderInput(mels, prosody, float(said.language == "lo" and rng.random() < 0.6))
        return EncoderExample(inputs, states, np.pad(said.tones[:count], margins, constant_values=_NO_TONE))
