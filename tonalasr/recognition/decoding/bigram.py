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
    word_edges: np.ndarray = field(default_factory=lambda: np.zeros((0, 2), np.int32))
    """(syllables, 2) how often each began and ended a listed word, whose neighbours are unknown."""

    def with_transcripts(self, transcripts: Iterable[Sequence[Syllable]]) -> "Bigram":
        """These counts and those of more transcripts. A sentence that many people read counts once."""
        return self._with(dict.fromkeys(map(tuple, transcripts), 1), are_words=False)

    def with_words(self, counts: Mapping[tuple[Syllable, ...], int]) -> "Bigram":
        """These counts and those of a frequency list, which tells only what follows what inside a word."""
        return self._with(counts, are_words=True)

    def _with(self, strings: Mapping[tuple[Syllable, ...], int], *, are_words: bool) -> "Bigram":
        syllables = tuple(dict.fromkeys([*self.syllables, *(toneless(s) for own in strings for s in own)]))
        index, more = (
            {s: k for k, s in enumerate(syllables)},
            ((0, len(syllables) - len(self.syllables)), (0, 0)),
        )
        pairs = Counter({(before, after): count for before, after, count in self.pairs.tolist()})
        tones, edges = np.pad(self.tones, more), np.pad(self.word_edges, more)
        for string, count in strings.items():
            numbers = [index[toneless(syllable)] for syllable in string]
            for pair in pairwise(numbers if are_words else [_START, *numbers]):
                pairs[pair] += count
            for number, syllable in zip(numbers, string, strict=True):
                if syllable.tone:
                    tones[number, TONES[self.language].index(syllable.tone)] += count
            if are_words:
                edges[numbers[0], 0] += count
                edges[numbers[-1], 1] += count
        table = np.array([(*pair, count) for pair, count in sorted(pairs.items())], np.int32)
        return Bigram(self.language, syllables, table.reshape(-1, 3), tones, edges)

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
        contexts[: len(self.syllables)] += self.word_edges[:, 0]
        shares = (
            np.maximum(contexts - _DISCOUNT, 0) + (_DISCOUNT * len(self.syllables) + 1) * base / base.sum()
        )
        return shares / shares.sum()

    def successors(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """(pairs, 2) seen pairs and the probability of each; (syllables,) the weight left for the unigram."""
        before, after, counts = self.pairs[self.pairs[:, 0] != _START].T
        size, unknown = len(self.syllables), self.word_edges[:, 1] + 1.0
        totals = np.bincount(before, counts, size) + unknown
        left = (_DISCOUNT * np.bincount(before, minlength=size) + unknown) / totals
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
        arrays = {"pairs": self.pairs, "tones": self.tones, "word_edges": self.word_edges}
        return format_syllables([self.syllables]), arrays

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
        edges = arrays.get("word_edges", np.zeros((size, 2))).astype(np.int32)
        if edges.shape != (size, 2) or (edges < 0).any():
            raise ValueError("its counts of words do not match its syllables")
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
        return cls(language, syllables, pairs, tones, edges)


flat_bigram = cache(Bigram)
"""For a language without transcripts. Each is made once, so that its graph is too."""
