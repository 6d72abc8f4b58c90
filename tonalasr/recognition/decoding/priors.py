"""What is expected before the sound is heard: which rhymes are common, and which tones they take."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from tonalasr.language import CODAS, QUALITIES, TONES, Syllable, length_of, quality_of, usual_tones
from tonalasr.language.sounds import is_dead, vowel_with, written_tone
from tonalasr.recognition.decoding.graphs import syllable_graph
from tonalasr.recognition.options import SyllableOptions

IMPOSSIBLE = -20.0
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


def rhyme_priors(counts: np.ndarray, rhymes: Sequence[tuple[str, str]], weight: float) -> np.ndarray:
    """(rhymes, short or long) log weights. Rare closed rhymes cost more; any vowel may stand alone."""
    qualities, codas = np.array([(QUALITIES.index(quality), CODAS.index(coda)) for quality, coda in rhymes]).T
    usual = counts[:, 1:].sum() / 40
    shares = np.minimum((counts[qualities, codas] + 0.05 * usual + 1) / (usual + 1), 1)
    priors = weight * np.log(shares) - 0.5
    priors[[len(quality) > 1 for quality, _ in rhymes], 0] += IMPOSSIBLE  # only an open diphthong is short
    return priors * (codas > 0)[:, None]


def tone_odds(vowel: str, coda: str, language: str, unusual: float, unmarked: float = 1.0) -> np.ndarray:
    """(tones,) 1 for those that the spelling rules give to a rhyme, and `unusual` for the rest.

    Those that a mid-class onset takes only under the third and fourth marks are multiplied by `unmarked`.
    """
    usual, marks = usual_tones(vowel, coda, language), (0,) if is_dead(vowel, coda) else (0, 1, 2)
    plain = [written_tone("mid", mark, vowel, coda, language) for mark in marks]
    return np.array([unusual if t not in usual else 1.0 if t in plain else unmarked for t in TONES[language]])


@cache
def _tone_priors(language: str, unusual: float, unmarked: float) -> np.ndarray:
    odds = np.array(
        [
            [
                tone_odds(vowel_with(quality, long), coda, language, unusual, unmarked)
                for long in (False, True)
            ]
            for quality, coda in syllable_graph(language).rhymes
        ]
    )
    return np.log(odds / odds.sum(axis=2, keepdims=True))


def tone_priors(onset: str, language: str, options: SyllableOptions) -> np.ndarray:
    """(rhymes of `syllable_graph`, short or long, tones) log probability of each tone after an onset."""
    unmarked = options.unusual_onset_odds if onset in _MID_CLASS else 1.0
    return _tone_priors(language, options.unusual_tone_odds, unmarked)
