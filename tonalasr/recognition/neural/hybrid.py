"""The `hybrid` recipe: one HMM a label with neural emissions, for corpora with labels of their own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.filterbank import VOICED, level_db_of
from tonalasr.hmm.graph import Graph, GraphBuilder
from tonalasr.hmm.network import Ensemble, log_softmax
from tonalasr.hmm.trellis import Trellis
from tonalasr.progress import Progress
from tonalasr.recognition.material import Material
from tonalasr.recognition.neural.contours import TONE_INPUTS, Contour
from tonalasr.recognition.neural.heard import doubt, hear
from tonalasr.recognition.neural.inputs import INPUTS, spliced, style
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.recogniser import Arrays, Job, prefixed, within
from tonalasr.recognition.result import SEVERAL, Alternative, Result, ranked
from tonalasr.recognition.screening import vowel_frames

STATES_PER_LABEL = 6
_EVIDENCE = 3.0  # frames are far from independent: a clip, however long, counts as this many observations


@dataclass(frozen=True, eq=False)
class Hybrid:
    """The networks score each label's states, then silence and impostor."""

    labels: tuple[str, ...]
    networks: Ensemble
    log_priors: np.ndarray
    tones: tuple[str, ...] = ()
    tone_networks: Ensemble | None = None

    @cached_property
    def _graph(self) -> tuple[Graph, np.ndarray]:
        """Silence, any label, silence; and the last state of each label's path."""
        builder, silence = GraphBuilder(), len(self.labels) * STATES_PER_LABEL
        before, ends = builder.add_chain([silence], stay=0.9), []
        builder.start_at(before)
        for first in range(0, silence, STATES_PER_LABEL):
            sounds = builder.add_chain(range(first, first + STATES_PER_LABEL), stay=0.8)
            after = builder.add_chain([silence], stay=0.9)
            builder.link([before], sounds)
            builder.link([sounds], after)
            builder.end_at(after)
            ends.append(after.last)
        return builder.build(), np.array(ends)

    def log_posteriors(self, frames: np.ndarray, language: str) -> np.ndarray:
        return self.networks.log_probabilities(spliced(frames, style(True, language)))

    def decode(self, log_posteriors: np.ndarray, label: str | None = None) -> tuple[np.ndarray, slice]:
        """(labels,) probabilities, and the frames that `label` takes up: by default the likeliest."""
        graph, ends = self._graph
        trellis = Trellis(graph, log_posteriors - self.log_priors)
        endings = trellis.endings[ends]
        states = graph.emission[
            trellis.path_to(ends[self.labels.index(label) if label else endings.argmax()])
        ]
        sounding = np.flatnonzero(states < len(self.log_priors) - 2)
        return np.exp(log_softmax(endings * _EVIDENCE / len(sounding))), slice(sounding[0], sounding[-1] + 1)

    @classmethod
    def trained(cls, job: Job) -> Self:
        from tonalasr.recognition.neural.hybrid_training import train_hybrid

        return train_hybrid(cls, job)

    @classmethod
    def restored(cls, recipe: Recipe, settings: Mapping[str, Any], arrays: Arrays) -> Self:
        labels, tones = tuple(map(str, settings["labels"])), tuple(map(str, settings["tones"]))
        states, priors = len(labels) * STATES_PER_LABEL + 2, arrays["log_priors"].astype(float)
        if not labels or priors.shape != (states,):
            raise ValueError("its priors do not match its labels")
        tone_networks = (
            Ensemble.from_arrays(within("tones", arrays), TONE_INPUTS, len(tones)) if tones else None
        )
        return cls(
            labels,
            Ensemble.from_arrays(within("emissions", arrays), INPUTS, states),
            priors,
            tones,
            tone_networks,
        )

    def stored(self) -> tuple[dict[str, Any], Arrays]:
        arrays = {"log_priors": self.log_priors} | prefixed("emissions", self.networks.arrays())
        arrays |= prefixed("tones", self.tone_networks.arrays() if self.tone_networks else {})
        return {"labels": self.labels, "tones": self.tones}, arrays

    def hear(self, audio: Audio, language: str) -> Result:
        if isinstance(heard := hear(audio), str):
            return Result(language, rejected=heard)
        logs = self.log_posteriors(heard.frames, language)
        if reason := doubt(heard.frames, logs):
            return Result(language, rejected=reason)
        probabilities, span = self.decode(logs)
        vowels, frames = ranked(self.labels, probabilities.tolist()), heard.frames[span]
        tones: tuple[Alternative, ...] = ()
        if self.tone_networks:
            tone_logs = self.tone_networks.log_probabilities(Contour.of(frames).features())
            tones = ranked(self.tones, np.exp(tone_logs[0]).tolist())
        first, last = vowel_frames(level_db_of(frames), frames[:, VOICED] > 0)
        return Result.of(
            language,
            vowels,
            tones,
            start=heard.time_s(span.start + first),
            end=heard.time_s(span.start + last),
            warning=SEVERAL if heard.rivals or heard.near_rivals else None,
        )

    def adapted(self, material: Material, language: str, progress: Progress) -> Self:
        from tonalasr.recognition.neural.adaptation import Sample, adapt_networks

        samples = []
        for clip, audio in material.recordings(
            lambda c: c.vowel in self.labels, "a label that the model knows", progress
        ):
            if isinstance(heard := hear(audio), str):
                material.skip(clip, heard)
                continue
            _, span = self.decode(self.log_posteriors(heard.frames, language), clip.vowel)
            samples.append(
                Sample(spliced(heard.frames, style(True, language))[span], self.labels.index(str(clip.vowel)))
            )
        groups = np.append(np.repeat(np.arange(len(self.labels)), STATES_PER_LABEL), [-1, -1])
        return replace(self, networks=adapt_networks(self.networks, samples, groups, progress))
