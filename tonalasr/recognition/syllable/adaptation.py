"""Fitting the syllable recogniser to one speaker: their vowels, their tempo and their tones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tonalasr.errors import ModelError
from tonalasr.language import QUALITIES, TONES, VOWELS, length_of, quality_of
from tonalasr.progress import Progress
from tonalasr.recognition.material import Material
from tonalasr.recognition.neural.adaptation import Sample, adapt_networks
from tonalasr.recognition.neural.heard import hear
from tonalasr.recognition.syllable.decision import Judge
from tonalasr.recognition.syllable.decoding import Candidate, Decoding
from tonalasr.recognition.syllable.emissions import Emissions, inputs_in_use
from tonalasr.recognition.syllable.units import STATES, STATES_PER_UNIT, VOWEL_STATES
from tonalasr.recognition.syllable.voice import Template, Voice

_TEMPO_SPREAD = 0.15  # between speakers, in natural logs
_MOST_TEMPLATES = 200
_TONE_HEIGHTS = {
    "th": {"mid": 0.0, "low": -1.7, "falling": 2.3, "high": 2.0, "rising": -0.7},
    "lo": {"mid": 0.0, "high-rising": 1.0, "low-rising": -1.3, "high-falling": 1.5, "low-falling": -1.0},
}
"""Each tone's mean, in semitones from the middle of the voice."""

Labelled = tuple[np.ndarray, str, str | None]
"""A clip's network frames, its vowel and its tone."""


def _tempo(judge: Judge, candidates: Sequence[Candidate], vowels: Sequence[str]) -> float:
    """The mean tempo, weighted by how well each explains the lengths that were said."""
    logs = np.linspace(-3, 3, 13) * _TEMPO_SPREAD
    fits = -0.5 * (logs / _TEMPO_SPREAD) ** 2
    for candidate, vowel in zip(candidates, vowels, strict=True):
        odds = [
            judge.length_odds(candidate, np.exp(value))[int(length_of(vowel) == "long")] for value in logs
        ]
        fits += 2 * np.logaddexp(odds, -4)  # one mislabelled clip must not decide
    return float(np.exp(np.average(logs, weights=np.exp(fits - fits.max()))))


def fitted(
    emissions: Emissions, judge: Judge, clips: Sequence[Labelled], language: str, progress: Progress
) -> tuple[Emissions, Voice]:
    def aligned(own: Emissions) -> list[Candidate]:
        decodings = [(Decoding(own, frames, language), quality_of(vowel)) for frames, vowel, _ in clips]
        return [decoding.candidate(decoding.best_of(quality)) for decoding, quality in decodings]

    samples = [
        Sample(inputs_in_use(r.frames, language)[r.start : r.vowel_end], QUALITIES.index(r.quality))
        for r in (candidate.rhyme for candidate in aligned(emissions))
    ]
    states = np.arange(STATES)
    groups = np.where(states < VOWEL_STATES, states // (2 * STATES_PER_UNIT), -1)
    emissions = replace(emissions, networks=adapt_networks(emissions.networks, samples, groups, progress))

    candidates = aligned(emissions)
    contours = [(tone, c.rhyme.contour) for c, (_, _, tone) in zip(candidates, clips, strict=True)]
    middles = [c.mean_octave - _TONE_HEIGHTS[language].get(tone or "", 0) / 12 for tone, c in contours]
    templates = tuple(
        Template.of(c.rhyme, clip[1], clip[2]) for c, clip in zip(candidates, clips, strict=True)
    )
    tempo = _tempo(judge, candidates, [vowel for _, vowel, _ in clips])
    middle = float(np.median(middles)) if len(middles) >= 4 else None
    return emissions, Voice(middle, tempo, templates[:_MOST_TEMPLATES])


def adapted(
    emissions: Emissions, judge: Judge, material: Material, language: str, progress: Progress
) -> tuple[Emissions, Voice]:
    if language not in TONES:
        raise ModelError(f"the model is damaged: it cannot be fitted to the language {language!r}")
    clips: list[Labelled] = []
    for clip, audio in material.recordings(
        lambda clip: clip.vowel in VOWELS, "a Thai or Lao vowel label", progress
    ):
        if isinstance(heard := hear(audio), str):
            material.skip(clip, heard)
        else:
            clips.append((heard.frames, str(clip.vowel), clip.tone))
    return fitted(emissions, judge, clips, language, progress)
