"""Gedney's tone box. The spelling keeps the old consonant classes and tones, which each dialect regroups."""

from functools import lru_cache

from tonalasr.errors import SpellingError
from tonalasr.language.reading import pronounce, tone_spelling
from tonalasr.language.sounds import LANGUAGES, is_dead, length_of, quality_of
from tonalasr.language.syllable import Syllable

ROWS = {"1": "high", "2": "mid, plain", "3": "mid, glottal", "4": "low"}
COLUMNS = {"A": "no mark", "B": "first mark", "C": "second mark", "DS": "dead, short", "DL": "dead, long"}
_GLOTTAL = ("b", "d", "ʔ", "j")
_LONGEST_SYLLABLE, _LONGEST_WORD = 9, 80


def _cell(letters: str, said: Syllable, language: str) -> str | None:
    """None if the letters do not spell those sounds, and "" if they do but lie outside the box."""
    try:
        written, consonant_class, mark = tone_spelling(letters, language)
        forms = written, pronounce(letters, language)
    except SpellingError:
        return None
    if all(
        (s.onset, quality_of(s.vowel), s.coda) != (said.onset, quality_of(said.vowel), said.coda)
        for s in forms
    ):
        return None
    row = {"high": "1", "low": "4"}.get(consonant_class) or ("3" if written.onset in _GLOTTAL else "2")
    if is_dead(written.vowel, written.coda):
        return "" if mark else ("DL" if length_of(written.vowel) == "long" else "DS") + row
    return "ABC"[mark] + row if mark < 3 else ""


@lru_cache(maxsize=1 << 14)
def cells_of(word: str, syllables: tuple[Syllable, ...], language: str) -> tuple[str, ...] | None:
    """Each syllable's cell, such as "B2" or "DL4"; None unless the word writes out all its syllables.

    An unstressed syllable, short and open within a word, has "".
    """
    if not word or not syllables or language not in LANGUAGES or len(word) > _LONGEST_WORD:
        return None if word or syllables else ()
    for end in range(min(len(word), _LONGEST_SYLLABLE), 1, -1):
        cell = _cell(word[:end], syllables[0], language)
        if cell is not None and (rest := cells_of(word[end:].lstrip(), syllables[1:], language)) is not None:
            return ("" if rest and cell.startswith("DS") and not syllables[0].coda else cell, *rest)
    return None
