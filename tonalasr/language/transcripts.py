"""From ordinary Thai or Lao text to its words and their sounds."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from tonalasr.language.sounds import check_language
from tonalasr.language.syllable import Syllable
from tonalasr.language.text import normalize
from tonalasr.language.words.dictionaries import dictionary, word_breaker
from tonalasr.language.words.dividing import Division, divisions
from tonalasr.language.words.irregular import irregular_stems, irregular_words
from tonalasr.language.words.numbers import read_number
from tonalasr.language.words.pieces import one_syllable

Pronunciations = Mapping[str, tuple[tuple[Syllable, ...], ...]]
"""Words, as `listed_form` gives them, and the ways to say each."""

Source = Literal["list", "spelling", "guess", "unread"]

_LETTERS = {"th": "[ก-ฮะ-ฺเ-ๅ็-๎]", "lo": "[ກ-ຮະ-ຽເ-ໄ່-ໍໜໝ]"}
_REPEATS = ("ๆ", "ໆ")
_NUMBER = r"\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?"
_FIGURES = r"\d+(?:[.,:/]\d+)*"
_ABBREVIATION = r"(?:[เแ]?[ก-ฮກ-ຮ][ิี]?\.){2,}"
_FOREIGN_WORD = r"[^\W\d_ก-๛ກ-ໟ](?:[^\W_ก-๛ກ-ໟ]|[\u0300-\u036f]|['’.-](?=[^\W_ก-๛ກ-ໟ]))*"
_SPOKEN_PUNCTUATION = "%&@#"
_LOANWORD = re.compile("[รลซฟสกคดว]์|[๊๋].*[่-๋]|[ซฟ]$")

_MOST_READINGS = 4
_OFFERED = 3.0
"""A reading is offered if it costs at most this much more than the best: odds of 1 in 20."""
_GUESSES = ("a, ", "ɔː", "link", "vowel in front", "mute vowel", "second form")


@dataclass(frozen=True)
class WrittenWord:
    """A word of a text, and the ways to say it, likeliest first. It has none if it cannot be read."""

    text: str
    readings: tuple[tuple[Syllable, ...], ...]
    source: Source = "spelling"
    """The user's `list`; its `spelling`, which leaves little doubt; a `guess` by rule; or `unread`."""


def read_text(text: str, language: str, pronunciations: Pronunciations | None = None) -> list[WrittenWord]:
    """The words of `text`, without its punctuation. A space always ends a word, unless the list joins two.

    Words in `pronunciations` are said as listed, and count as words when the text is divided.
    Raises `SpellingError` only for a language other than `th` and `lo`.
    """
    check_language(language)
    listed = pronunciations or {}
    words: list[WrittenWord] = []
    for token in _tokens(normalize(text), language, listed):
        if token in _REPEATS and words:
            words[-1] = _repeated(words[-1], token, listed)
        else:
            words.append(_read_word(token, language, listed))
    return words


def listed_form(word: str) -> str:
    """The form under which a word is looked up: typed in the standard way, and in lower case."""
    return re.sub(" (?=[ๆໆ])", "", normalize(word)).lower()


def _tokens(text: str, language: str, listed: Pronunciations) -> Iterator[str]:
    letters = _LETTERS[language]
    plain = frozenset(word for word in listed if re.fullmatch(f"{letters}+", word))
    lower = text.lower()
    others = [w for w in (*listed, *irregular_words(language)) if w in lower and w not in plain]
    whole = [
        _whole(w) for w in sorted(others, key=len, reverse=True) if not re.fullmatch(f"{letters}+[ๆໆ]?", w)
    ]
    apart = "|".join([*whole, _ABBREVIATION, _FIGURES, _FOREIGN_WORD])
    for at, part in enumerate(re.split(f"({apart})", text, flags=re.IGNORECASE)):
        if at % 2:
            yield part
            continue
        for found in re.finditer(rf"({letters}+)(\.?)|[ๆໆ]|(?:{'|'.join(_LETTERS.values())})+|\S", part):
            token = found[0]
            if found[1]:
                words = _break(found[1], language, plain)
                shortened = found[2] and re.fullmatch("[ก-ฮກ-ຮ]{1,4}", words[-1])
                if shortened and (words[-1] + "." in dictionary(language).words or len(words[-1]) == 1):
                    words[-1] += "."
                yield from words
            elif _is_spoken(token[0]):
                yield token


def _whole(word: str) -> str:
    """A pattern for a listed word that finds no part of a longer number or Latin word."""
    before = r"(?<![a-z])" if word[0].isascii() and word[0].isalpha() else ""
    before = r"(?<!\d)(?<!\d[.,:/])" if word[0].isdigit() else before
    after = r"(?![a-z\d])" if word[-1].isascii() and word[-1].isalpha() else ""
    after = r"(?![.,:/]?\d)" if word[-1].isdigit() else after
    return before + re.escape(word) + after


def _is_spoken(character: str) -> bool:
    kind = unicodedata.category(character)
    if character in "ฯຯ|":
        return False
    return kind[0] in "LN" or kind in ("Sc", "Sm") or character in _SPOKEN_PUNCTUATION + "°"


def _break(run: str, language: str, listed: frozenset[str]) -> list[str]:
    """The words of a run of letters. Scraps that the dictionary leaves of a name go back together."""
    if run in listed or one_syllable(run, language):
        return [run]
    words = word_breaker(language, listed)(run)
    at = 0
    while at < len(words) and len(words) > 1:
        if words[at] in listed or not _is_scrap(words[at], language):
            at += 1
            continue
        pairs = [first for first in (at - 1, at) if 0 <= first < len(words) - 1]
        pairs = [first for first in pairs if not listed.intersection(words[first : first + 2])]
        costs = {first: _cost_of_joining(words[first], words[first + 1], language) for first in pairs}
        if not costs or min(costs.values()) == float("inf"):
            at += 1
            continue
        at = min(costs, key=costs.__getitem__)
        words[at : at + 2] = [words[at] + words[at + 1]]
    return words


def _is_scrap(word: str, language: str) -> bool:
    if one_syllable(word, language):
        return False
    if word in dictionary(language).words and len(word) > 2:
        return False
    found = divisions(word, language, {})
    return not found or ("a, last", 1) in found[0].traits


def _cost_of_joining(first: str, second: str, language: str) -> float:
    joined, *parts = (divisions(word, language, {}) for word in (first + second, first, second))
    return joined[0].cost - sum(part[0].cost for part in parts if part) if joined else float("inf")


def _read_word(word: str, language: str, listed: Pronunciations) -> WrittenWord:
    if readings := listed.get(word.lower()):
        return WrittenWord(word, readings, "list")
    if readings := irregular_words(language).get(word):
        return WrittenWord(word, readings, "spelling" if len(readings) == 1 else "guess")
    if re.fullmatch(_NUMBER, word):
        readings = read_number(word, language)
        return WrittenWord(word, readings, "spelling" if len(word) == 1 else "guess")
    if not re.fullmatch(f"{_LETTERS[language]}+", word):
        return WrittenWord(word, (), "unread")
    if readings := irregular_stems(language).get(word):
        return WrittenWord(word, readings)
    if syllable := one_syllable(word, language):
        return WrittenWord(word, ((syllable,),), "guess" if _LOANWORD.search(word) else "spelling")
    found = divisions(word, language, listed) if len(word) > 1 else []
    if not found:
        return WrittenWord(word, (), "unread")
    offered = [division for division in found[:_MOST_READINGS] if division.cost <= found[0].cost + _OFFERED]
    sure = len(offered) == 1 and _is_plain(word, found[0], language)
    return WrittenWord(word, tuple(d.sounds for d in offered), "spelling" if sure else "guess")


def _is_plain(word: str, division: Division, language: str) -> bool:
    """Whether this is a dictionary word that writes out all its syllables."""
    guessed = any(amount and name.startswith(_GUESSES) for name, amount in division.traits)
    return not guessed and word in dictionary(language).words and not _LOANWORD.search(word)


def _repeated(word: WrittenWord, sign: str, listed: Pronunciations) -> WrittenWord:
    """After a longer word, ๆ repeats either all of it or its end."""
    text = word.text + sign
    if readings := listed.get(text.lower()):
        return WrittenWord(text, readings, "list")
    ways = dict.fromkeys(said + again for said in word.readings for again in (said[-1:], said, said[-2:]))
    source = "guess" if len(ways) > len(word.readings) else word.source
    return replace(word, text=text, readings=tuple(ways)[: 2 * _MOST_READINGS], source=source)
