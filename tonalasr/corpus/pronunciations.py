"""A user's pronunciation list: a word on each row, then its sounds."""

import re
from pathlib import Path

from tonalasr.corpus.labels import language_code, read_labels
from tonalasr.corpus.tables import read_table
from tonalasr.errors import CorpusError, SpellingError
from tonalasr.language import LANGUAGES, Syllable, language_of
from tonalasr.language.transcripts import Pronunciations, listed_form
from tonalasr.language.words.respelling import read_respelling

WORD, SOUNDS = "word", "pronunciation"
_OTHER_NAMES = {WORD: ("text", "คำ", "คำศัพท์", "ຄຳ"), SOUNDS: ("syllables", "sounds", "คำอ่าน", "ຄຳອ່ານ")}
_KNOWN = (WORD, SOUNDS, "language", *_OTHER_NAMES[WORD], *_OTHER_NAMES[SOUNDS])


def read_pronunciations(path: str | Path, language: str) -> Pronunciations:
    """Read a list for one language from text, CSV or a workbook, with or without a header.

    The sounds are in the manifest's `syllables` notation, or respelled as in สา-มาด. A word's variants
    take a row each, likeliest first. Rows for another language are passed over, and so are those whose
    `pronunciation` cell is yet to be filled in. Raises `CorpusError`, naming the row.
    """
    listed: dict[str, tuple[tuple[Syllable, ...], ...]] = {}
    for number, word, sounds, told in _rows(path):
        if (told or language_of(sounds) or language_of(word) or language) != language:
            continue
        try:
            reading = _reading(sounds, language)
        except SpellingError as error:
            raise CorpusError(f"{path}, row {number}: {error}") from error
        if reading not in listed.setdefault(word, ()):
            listed[word] += (reading,)
    return listed


def _rows(path: str | Path) -> list[tuple[int, str, str, str]]:
    """Each filled row's number, word, sounds and stated language."""
    table = read_table(path, known=_KNOWN, headless=(WORD, SOUNDS))
    word_column, sounds_column = (
        next((name for name in (usual, *_OTHER_NAMES[usual]) if name in table.columns), None)
        for usual in (WORD, SOUNDS)
    )
    if word_column is None or sounds_column is None:
        raise CorpusError(f"{path}: name its columns '{WORD}' and '{SOUNDS}', or leave out the header")
    spaced = not any(cells[sounds_column] for cells in table.rows) and len(table.columns) == 2
    rows = []
    for number, cells in zip(table.numbers, table.rows, strict=True):
        word, sounds = cells[word_column], cells[sounds_column]
        if word.startswith("# "):
            continue
        if spaced:
            word, sounds = [*re.split(r"\s*=\s*|\s+", word, maxsplit=1), ""][:2]
        if sounds and not listed_form(word):
            raise CorpusError(f"{path}, row {number}: the word is missing; fill it in or remove the row")
        if sounds:
            rows.append((number, listed_form(word), sounds, language_code(cells.get("language", ""))))
    return rows


def _reading(sounds: str, language: str) -> tuple[Syllable, ...]:
    if language in LANGUAGES and language_of(sounds) and sounds.count(".") < 3:
        return read_respelling(sounds, language)
    labels = read_labels(language, "", None, None, None, None, sounds)
    if labels.problems or not labels.words:
        raise SpellingError(labels.problems[0] if labels.problems else f"{sounds!r} has no syllable")
    return tuple(syllable for word in labels.words for syllable in word)
