"""Deciding quality, coda, length and tone together, under the language's rules."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from tonalasr.hmm.network import Ensemble, log_softmax
from tonalasr.language import (
    CODAS,
    QUALITIES,
    TONES,
    VOWELS,
    Syllable,
    length_of,
    quality_of,
    usual_tones,
    vowel_with,
)
from tonalasr.language.sounds import is_dead, written_tone
from tonalasr.recognition.syllable.decoding import Candidate, Decoding
from tonalasr.recognition.syllable.prosody import length_features
from tonalasr.recognition.syllable.units import syllable_graph
from tonalasr.recognition.syllable.voice import Voice

_MOST_CANDIDATES = 6
_LEAST_LOG_ODDS = -5.0
_EMISSION_LENGTH_WEIGHT = 0.4
_CODA_EVIDENCE = 4.0
_IMPOSSIBLE = -20.0
_RHYME_PRIOR_WEIGHT = 0.8
_UNUSUAL_TONE = 0.12  # for a dead syllable with a tone that only loans and exclamations have
_UNUSUAL_ONSET = 0.3  # for a tone that a mid-class onset takes only under the rare third and fourth marks
_MID_CLASS = ("ʔ", "k", "t", "p", "b", "d", "tɕ", "kr", "kl", "kw", "tr", "pr", "pl")


def rhyme_counts(syllables: Iterable[Syllable]) -> np.ndarray:
    """(qualities, codas, short or long) how many different syllables have each rhyme."""
    counts = np.zeros((len(QUALITIES), len(CODAS), 2))
    for s in set(syllables):
        if s.coda in CODAS:
            counts[
                QUALITIES.index(quality_of(s.vowel)), CODAS.index(s.coda), int(length_of(s.vowel) == "long")
            ] += 1
    return counts


@cache
def _tone_priors(after_mid_class: bool, language: str) -> np.ndarray:
    """(rhymes, short or long, tones) log probability of each tone, by the spelling rules."""

    def prior(vowel: str, coda: str) -> np.ndarray:
        usual, tones = usual_tones(vowel, coda, language), TONES[language]
        weights = np.where(np.isin(tones, usual), 1.0, _UNUSUAL_TONE)
        if after_mid_class:
            marks = (0,) if is_dead(vowel, coda) else (0, 1, 2)
            plain = [written_tone("mid", mark, vowel, coda, language) for mark in marks]
            weights[np.isin(tones, usual) & ~np.isin(tones, plain)] *= _UNUSUAL_ONSET
        return np.log(weights / weights.sum())

    rhymes = syllable_graph(language).rhymes
    return np.array(
        [[prior(vowel_with(quality, long), coda) for long in (False, True)] for quality, coda in rhymes]
    )


@dataclass(frozen=True, eq=False)
class Decision:
    """(24,) probabilities of the vowels and (5,) of the tones, and the likeliest syllable with that vowel."""

    vowels: np.ndarray
    tones: np.ndarray | None
    candidate: Candidate


@dataclass(frozen=True, eq=False)
class Judge:
    """The length network, each language's tone network, and `rhyme_counts` of the training transcripts."""

    length: Ensemble
    tones: dict[str, Ensemble]
    rhymes: np.ndarray

    def _rhyme_priors(self, rhymes: Sequence[tuple[str, str]]) -> np.ndarray:
        """(rhymes, short or long) log weights. Rare closed rhymes cost more; any vowel may stand alone."""
        qualities, codas = np.array(
            [(QUALITIES.index(quality), CODAS.index(coda)) for quality, coda in rhymes]
        ).T
        usual = self.rhymes[:, 1:].sum() / 40
        shares = np.minimum((self.rhymes[qualities, codas] + 0.05 * usual + 1) / (usual + 1), 1)
        priors = _RHYME_PRIOR_WEIGHT * np.log(shares) - 0.5
        priors[[len(quality) > 1 for quality, _ in rhymes], 0] += (
            _IMPOSSIBLE  # a diphthong is short only when open
        )
        return priors * (codas > 0)[:, None]

    def length_odds(self, candidate: Candidate, tempo: float) -> np.ndarray:
        """(2,) log probabilities of short and long, from the sound alone."""
        logs = self.length.log_probabilities(length_features(candidate.rhyme, tempo)[None])[0]
        return log_softmax(logs + np.array([0, _EMISSION_LENGTH_WEIGHT * candidate.long_odds]))

    def tone_odds(self, candidate: Candidate, language: str, voice: Voice) -> np.ndarray:
        """(5,) log probabilities of the tones, from the contour alone."""
        if language not in self.tones:
            return np.zeros(len(TONES[language]))
        contour = candidate.rhyme.contour
        logs = self.tones[language].log_probabilities(contour.features(voice.middle_octave))[0]
        return log_softmax(logs + voice.tone_likeness(contour, language))

    def decide(self, decoding: Decoding, language: str, voice: Voice) -> Decision:
        qualities = np.array([QUALITIES.index(quality) for quality, _ in decoding.rhymes])
        priors = self._rhyme_priors(decoding.rhymes)
        odds = decoding.log_odds[:, None] + priors
        if voice.templates:
            odds += voice.quality_likeness(decoding.candidate(int(odds.max(axis=1).argmax())).rhyme)[
                qualities, None
            ]
        merits = odds.max(axis=1)
        order = np.argsort(-merits)[:_MOST_CANDIDATES]
        candidates = {
            int(k): decoding.candidate(k) for k in order if merits[k] > merits.max() + _LEAST_LOG_ODDS
        }
        lengths = {
            k: self.length_odds(c, voice.tempo) + voice.length_likeness(c.rhyme)
            for k, c in candidates.items()
        }
        lengths = {k: log_softmax(logs) for k, logs in lengths.items()}
        by_stretch = {c.rhyme.stretch: c for c in candidates.values()}  # rivals often share their contour
        contours = {stretch: self.tone_odds(c, language, voice) for stretch, c in by_stretch.items()}
        tones = {k: contours[c.rhyme.stretch] for k, c in candidates.items()}

        # (rhymes, lengths, tones). An unlikely rhyme borrows the likeliest one's alignment.
        owners = [k if k in candidates else int(order[0]) for k in range(len(decoding.rhymes))]
        joint = np.array(
            [_tone_priors(candidates[own].onset in _MID_CLASS, language)[k] for k, own in enumerate(owners)]
        )
        joint += (odds + [lengths[own] for own in owners])[:, :, None]
        joint += np.array([tones[own] for own in owners])[:, None]
        joint = np.exp(joint - joint.max())
        joint /= joint.sum()

        vowels = np.zeros((len(QUALITIES), 2))
        np.add.at(vowels, qualities, joint.sum(axis=2))
        quality, long = np.unravel_index(vowels.argmax(), vowels.shape)
        # A final stop shows in only a few frames, so among codas the sound must count for more.
        shares = np.log(joint[:, long].sum(axis=1) + 1e-300) + _CODA_EVIDENCE * decoding.log_odds
        is_possible = (qualities == quality) & (priors[:, long] > _IMPOSSIBLE)
        best = int(np.where(is_possible, shares, -np.inf).argmax())
        tone_shares = joint.sum(axis=(0, 1)) if language in self.tones else None
        return Decision(
            vowels.reshape(len(VOWELS)), tone_shares, candidates.get(best) or decoding.candidate(best)
        )
