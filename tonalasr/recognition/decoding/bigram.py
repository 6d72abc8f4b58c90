"""Which syllable follows which, and with which tone: counts from transcripts, smoothed by Kneser-Ney."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from tonalasr.language import (
    CODAS,
    ONSETS,
    TONES,
    VOWELS,
    Syllable,
    can_end,
    format_syllables,
    parse_syllables,
)
from tonalasr.recognition.acoustic.units import can_model
from tonalasr.recognition.model_file import Arrays

_DISCOUNT = 0.8
_START = -1


def toneless(syllable: Syllable) -> Syllable:
    return replace(syllable, tone=None)


@cache
def legal_syllables(language: str) -> tuple[Syllable, ...]:
    """Every native onset with every native rhyme, without tones. A diphthong is short only when open."""
    rhymes = [
        (vowel, coda)
        for vowel in VOWELS
        for coda in CODAS
        if can_end(vowel, coda, language) and not (coda and vowel in ("ia", "ɯa", "ua"))
    ]
    return tuple(Syllable(onset, *rhyme, None) for onset in ONSETS[language] for rhyme in rhymes)


@dataclass(frozen=True, eq=False)
class Bigram:
    """Counts over the toneless `syllables` of one language. Without any, every syllable is as likely."""

    language: str
    syllables: tuple[Syllable, ...] = ()
    pairs: np.ndarray = field(default_factory=lambda: np.zeros((0, 3), np.int32))
    """(pairs, 3) the earlier syllable's index, or -1 at the start; the later one's; and the count."""
    tones: np.ndarray = field(default_factory=lambda: np.zeros((0, 5), np.int32))
    """(syllables, tones) counts."""

    def with_transcripts(self, transcripts: Iterable[Sequence[Syllable]]) -> "Bigram":
        """These counts and those of more transcripts. A sentence that many people read counts once."""
        index = {syllable: k for k, syllable in enumerate(self.syllables)}
        pairs = Counter({(before, after): count for before, after, count in self.pairs.tolist()})
        said = []
        for transcript in dict.fromkeys(map(tuple, transcripts)):
            numbers = [index.setdefault(toneless(syllable), len(index)) for syllable in transcript]
            pairs.update(pairwise([_START, *numbers]))
            said += [(k, s.tone) for k, s in zip(numbers, transcript, strict=True) if s.tone]
        tones = np.pad(self.tones, ((0, len(index) - len(self.tones)), (0, 0)))
        for number, tone in said:
            tones[number, TONES[self.language].index(tone)] += 1
        table = np.array([(*pair, count) for pair, count in sorted(pairs.items())], np.int32)
        return Bigram(self.language, tuple(index), table.reshape(-1, 3), tones)

    @cached_property
    def inventory(self) -> tuple[Syllable, ...]:
        """Whatever can be recognised: `syllables`, loans among them, then the other legal ones."""
        return tuple(dict.fromkeys(self.syllables + legal_syllables(self.language)))

    @cached_property
    def unigram(self) -> np.ndarray:
        """(inventory,) probabilities. One never seen is as likely as its onset and its rhyme make it."""
        onsets = Counter(s.onset for s in self.syllables)
        rhymes = Counter((s.vowel, s.coda) for s in self.syllables)
        base = np.array([(onsets[s.onset] + 3) * (rhymes[s.vowel, s.coda] + 1.0) for s in self.inventory])
        contexts = np.bincount(self.pairs[:, 1], minlength=len(base))
        shares = (
            np.maximum(contexts - _DISCOUNT, 0) + (_DISCOUNT * len(self.syllables) + 1) * base / base.sum()
        )
        return shares / shares.sum()

    def successors(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """(pairs, 2) seen pairs and the probability of each; (syllables,) the weight left for the unigram."""
        before, after, counts = self.pairs[self.pairs[:, 0] != _START].T
        size = len(self.syllables)
        totals = np.bincount(before, counts, size) + 1.0
        left = (_DISCOUNT * np.bincount(before, minlength=size) + 1) / totals
        shares = (counts - _DISCOUNT) / totals[before] + left[before] * self.unigram[after]
        return np.column_stack([before, after]), shares, left

    @cached_property
    def _index(self) -> dict[Syllable, int]:
        return {syllable: k for k, syllable in enumerate(self.syllables)}

    def tone_counts(self, syllable: Syllable) -> np.ndarray:
        """(tones,) how often the transcripts had these sounds with each tone."""
        number = self._index.get(toneless(syllable))
        return np.zeros(self.tones.shape[1]) if number is None else self.tones[number]

    def stored(self) -> tuple[str, Arrays]:
        return format_syllables([self.syllables]), {"pairs": self.pairs, "tones": self.tones}

    @classmethod
    def restored(cls, language: str, names: str, arrays: Mapping[str, np.ndarray]) -> "Bigram":
        """The inverse of `stored`. Raises ValueError or KeyError for damaged parts."""
        if not all(item.count(".") == 3 and item.split(".")[1] for item in names.split()):
            raise ValueError("its syllables are malformed")
        syllables = tuple(syllable for word in parse_syllables(names) for syllable in word)
        pairs, tones, size = (
            arrays["pairs"].astype(np.int32),
            arrays["tones"].astype(np.int32),
            len(syllables),
        )
        is_sized = pairs.shape[1:] == (3,) and tones.shape == (size, len(TONES[language]))
        if (
            not is_sized
            or (pairs < [_START, 0, 1]).any()
            or (pairs[:, :2] >= size).any()
            or (tones < 0).any()
        ):
            raise ValueError("its counts do not match its syllables")
        if len(set(syllables)) < size or not all(map(can_model, syllables)):
            raise ValueError("its syllables are impossible")
        return cls(language, syllables, pairs, tones)


flat_bigram = cache(Bigram)
"""For a language without transcripts. Each is made once, so that its graph is too."""
