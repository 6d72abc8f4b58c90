"""A `syllable` model as it listens to running speech in one language."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from tonalasr.errors import ModelError
from tonalasr.features.filterbank import Analysis, octaves_of
from tonalasr.hmm.network import Ensemble
from tonalasr.hmm.search import MarkedGraph
from tonalasr.language import LANGUAGES
from tonalasr.recognition.connected.bigram import Bigram
from tonalasr.recognition.connected.loop import syllable_loop
from tonalasr.recognition.connected.pieces import Piece
from tonalasr.recognition.connected.states import COLUMNS, FIRST_VARIANT, PAUSE, PLAIN, plain_sums
from tonalasr.recognition.connected.timing import Span
from tonalasr.recognition.connected.tones import sounding_end, tone_inputs, tone_measures
from tonalasr.recognition.neural.contours import Contour
from tonalasr.recognition.syllable.background import is_background
from tonalasr.recognition.syllable.emissions import Emissions
from tonalasr.recognition.syllable.recogniser import SyllableRecogniser
from tonalasr.recognition.syllable.units import VOWEL_STATES

if TYPE_CHECKING:
    from tonalasr.recognition.model import Model

_PRIOR_WEIGHT = 0.8
_BACKGROUND_COST, _VOICELESS_VOWEL_COST = 1.0, 3.0
_FAR_FRAMES = 18  # few consonants reach this far from any voicing
_LEAST_FOR_A_RANGE = 5  # syllables, from which the middle of a voice can be told

_loop_of = lru_cache(maxsize=4)(syllable_loop)
_flat_bigram = cache(Bigram)


def _scores(logs: np.ndarray, emissions: Emissions) -> np.ndarray:
    scores = logs - (_PRIOR_WEIGHT * emissions.log_priors).astype(np.float32)
    scores = scores if scores.shape[1] == COLUMNS else scores[:, PLAIN]
    scores[:, PAUSE] = scores[:, PAUSE:].max(axis=1)
    return scores


def _share_around(mask: np.ndarray, reach: int) -> np.ndarray:
    return np.convolve(mask, np.ones(2 * reach + 1) / (2 * reach + 1))[reach:-reach]


def _favour_pauses(scores: np.ndarray, analysis: Analysis) -> None:
    """The networks can take a room's noise for a drawn-out aspirate and a whispered vowel."""
    is_voiced = analysis.f0_hz > 0
    lull = np.maximum(
        _share_around(is_background(analysis), 4) ** 2, _share_around(is_voiced, _FAR_FRAMES) == 0
    )
    scores[:, PAUSE] += lull * (scores.max(axis=1) - scores[:, PAUSE])
    scores[:, :PAUSE] -= _BACKGROUND_COST * lull[:, None]
    scores[_share_around(is_voiced, 4) == 0, : FIRST_VARIANT[VOWEL_STATES]] -= _VOICELESS_VOWEL_COST


@dataclass(frozen=True, eq=False)
class Ear:
    recogniser: SyllableRecogniser
    language: str

    @classmethod
    def of(cls, model: "Model") -> "Ear":
        """Raises `ModelError` for a model of another recipe."""
        if not isinstance(model.recogniser, SyllableRecogniser) or model.language not in LANGUAGES:
            raise ModelError(
                f"{model.name}: this model hears one syllable at a time; "
                "running speech needs th, lo or a model of the recipe 'syllable'"
            )
        return cls(model.recogniser, model.language)

    @property
    def bigram(self) -> Bigram:
        return self.recogniser.running.bigrams.get(self.language) or _flat_bigram(self.language)

    @property
    def loop(self) -> MarkedGraph:
        return _loop_of(self.bigram)

    def listen(self, piece: Piece) -> tuple[np.ndarray, np.ndarray]:
        """(frames, states) log posteriors, and (frames, columns) scores in which a noise is a pause."""
        emissions = self.recogniser.running.emissions or self.recogniser.emissions
        logs = emissions.log_posteriors(piece.frames, self.language, alone=False)
        scores = _scores(logs, emissions)
        _favour_pauses(scores, piece.analysis)
        return plain_sums(logs) if logs.shape[1] == COLUMNS else logs, scores

    def listen_alone(self, frames: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As `listen`, by one of the networks for syllables said alone."""
        emissions = self.recogniser.emissions
        one = replace(emissions, networks=Ensemble(emissions.networks.networks[:1]))
        logs = one.log_posteriors(frames, self.language)
        return logs, _scores(logs, one)

    def tone_logs(self, frames: np.ndarray, spans: Sequence[Span]) -> np.ndarray | None:
        """(syllables, tones) log probabilities from the sound; None if the model tells no tones."""
        if spans and (networks := self.recogniser.running.tones.get(self.language)):
            return networks.log_probabilities(tone_inputs(tone_measures(frames, spans)))
        if not spans or not (networks := self.recogniser.judge.tones.get(self.language)):
            return None
        contours = [
            Contour.of(frames[s.vowel_start : sounding_end(s)], sounding_end(s) > s.vowel_end) for s in spans
        ]
        middle = self.recogniser.voice.middle_octave
        if middle is None and len(spans) >= _LEAST_FOR_A_RANGE:
            middle = float(
                np.median(np.concatenate([octaves_of(frames[s.vowel_start : s.vowel_end]) for s in spans]))
            )
        return networks.log_probabilities(np.concatenate([contour.features(middle) for contour in contours]))
