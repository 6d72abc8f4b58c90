"""The recogniser of whole syllables."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.errors import ModelError
from tonalasr.hmm.network import Ensemble
from tonalasr.language import CODAS, LANGUAGES, QUALITIES, TONES, VOWELS
from tonalasr.progress import Progress
from tonalasr.recognition.connected.parts import RunningParts
from tonalasr.recognition.material import Material
from tonalasr.recognition.neural.contours import TONE_INPUTS
from tonalasr.recognition.neural.heard import doubt, hear
from tonalasr.recognition.neural.inputs import INPUTS
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.recogniser import Arrays, Job, prefixed, within
from tonalasr.recognition.result import SEVERAL, Result, ranked
from tonalasr.recognition.syllable.decision import Judge
from tonalasr.recognition.syllable.decoding import Decoding, syllable_spans
from tonalasr.recognition.syllable.edges import vowel_edges
from tonalasr.recognition.syllable.emissions import Emissions
from tonalasr.recognition.syllable.prosody import LENGTH_INPUTS
from tonalasr.recognition.syllable.units import STATES
from tonalasr.recognition.syllable.voice import Voice


@dataclass(frozen=True, eq=False)
class SyllableRecogniser:
    emissions: Emissions
    judge: Judge
    voice: Voice = field(default_factory=Voice)
    running: RunningParts = field(default_factory=RunningParts)

    @classmethod
    def trained(cls, job: Job) -> Self:
        from tonalasr.recognition.connected.training import train_running
        from tonalasr.recognition.syllable.training import aligned_speech, train_aligned

        base = job.start_from if isinstance(job.start_from, cls) else None
        rng = np.random.default_rng(job.recipe.seed)
        items = aligned_speech(job, base.emissions if base else None, rng)
        running = train_running(items, job, base.running if base else RunningParts())
        start = (base.emissions, base.judge) if base else None
        return cls(*train_aligned(items, job, start, rng, consume=True), running=running)

    @classmethod
    def restored(cls, recipe: Recipe, settings: Mapping[str, Any], arrays: Arrays) -> Self:
        def networks(name: str, inputs: int, outputs: int) -> Ensemble:
            return Ensemble.from_arrays(within(name, arrays), inputs, outputs)

        priors, rhymes = arrays["log_priors"].astype(float), arrays["rhymes"].astype(float)
        if priors.shape != (STATES,) or rhymes.shape != (len(QUALITIES), len(CODAS), 2) or rhymes.min() < 0:
            raise ValueError("its priors do not match its sounds")
        tones = {code: networks(f"tones-{code}", TONE_INPUTS, len(TONES[code])) for code in settings["tones"]}
        judge = Judge(networks("length", LENGTH_INPUTS, 2), tones, rhymes)
        emissions = Emissions(networks("emissions", INPUTS, STATES), priors)
        running = RunningParts.restored(settings.get("running"), within("running", arrays))
        return cls(emissions, judge, Voice.restored(settings["voice"]), running)

    def stored(self) -> tuple[dict[str, Any], Arrays]:
        arrays = {"log_priors": self.emissions.log_priors, "rhymes": self.judge.rhymes}
        named = {"emissions": self.emissions.networks, "length": self.judge.length}
        for name, networks in (
            named | {f"tones-{code}": nets for code, nets in self.judge.tones.items()}
        ).items():
            arrays |= prefixed(name, networks.arrays())
        running, running_arrays = self.running.stored()
        settings = {"tones": list(self.judge.tones), "voice": self.voice.stored(), "running": running}
        return settings, arrays | prefixed("running", running_arrays)

    def hear(self, audio: Audio, language: str) -> Result:
        if language not in LANGUAGES:
            raise ModelError(
                f"the model is damaged: whole syllables are told in Thai and Lao, not {language!r}"
            )
        if isinstance(heard := hear(audio), str):
            return Result(language, rejected=heard)
        decoding = Decoding(self.emissions, heard.frames, language)
        if reason := doubt(heard.frames, decoding.log_posteriors):
            return Result(language, rejected=reason)
        if len(spans := syllable_spans(decoding, language)) > 1:
            decoding = Decoding(self.emissions, heard.frames, language, spans[0])
            heard = replace(heard, rivals=heard.rivals + len(spans) - 1)

        decision = self.judge.decide(decoding, language, self.voice)
        vowels = ranked(VOWELS, decision.vowels.tolist())
        tones = () if decision.tones is None else ranked(TONES[language], decision.tones.tolist())
        onset, rhyme = decision.candidate.onset, decision.candidate.rhyme
        first, last = vowel_edges(
            heard.frames, onset, rhyme.coda, 0, rhyme.start, rhyme.vowel_end, len(heard.frames)
        )
        return Result.of(
            language,
            vowels,
            tones,
            onset=onset,
            coda=rhyme.coda,
            start=heard.time_s(first),
            end=heard.time_s(last),
            warning=SEVERAL if heard.rivals else None,
        )

    def adapted(self, material: Material, language: str, progress: Progress) -> Self:
        from tonalasr.recognition.syllable.adaptation import adapted

        emissions, voice = adapted(self.emissions, self.judge, material, language, progress)
        return replace(self, emissions=emissions, voice=voice)
