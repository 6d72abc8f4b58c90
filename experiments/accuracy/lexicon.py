"""How often the spelling rules agree with a dictionary and with the corpora's labels.

    python -m experiments.accuracy.lexicon [--misses]

The data folder is named by TONALASR_DATA, by default ../shared.
"""

import argparse
import csv
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from experiments.data_folder import DATA
from tonalasr.errors import SpellingError
from tonalasr.language import Syllable, format_syllables, pronounce, quality_of

LEXICONS = {"th": "thai.tsv", "lo": "lao.tsv"}
CORPORA = ("thai-syllables", "thai-words", "lao-syllables")
FIELDS = ("onset", "vowel", "coda", "tone")
TONE_LETTERS = {
    "th": {"˧": "mid", "˨˩": "low", "˥˩": "falling", "˦˥": "high", "˩˩˦": "rising"},
    "lo": {"˧": "mid", "˧˥": "high-rising", "˩˧": "low-rising", "˥˨": "high-falling", "˧˩": "low-falling"},
}
NOTATION = {" ": "", "\u0361": "", "\u031a": "", "ʋ": "w", "ʷʰ": "ʰw", "ʷ": "w", "ə\u032f": "a", "\u032f": ""}
SYLLABLE = re.compile("(.*?)([aiɯueɛoɔɤ]ː?a?)(.*?)ʔ?([˥-˩]+)")

Entries = list[tuple[str, list[Syllable]]]
"""Words, each with the pronunciations that count as right."""


@dataclass
class Agreement:
    """Shares from 0 to 1 for each field and for "all". A refused word is wrong in every field."""

    words: int
    refused: int
    shares: dict[str, float]
    misses: list[str]


def read_lexicon(folder: Path, language: str) -> tuple[Entries, list[str]]:
    """The one-syllable words, and the words that have only longer pronunciations."""
    single: dict[str, list[Syllable]] = defaultdict(list)
    longer = set()
    for line in (folder / "lexicon" / LEXICONS[language]).read_text(encoding="utf-8").splitlines():
        word, sounds = line.split("\t")
        for theirs, ours in NOTATION.items():
            sounds = sounds.replace(theirs, ours)
        if len(re.findall("[˥-˩]+", sounds)) > 1:
            longer.add(word)
        elif len(word) > 1 and (found := SYLLABLE.match(sounds)):
            single[word].append(
                Syllable(found[1], found[2], found[3], TONE_LETTERS[language].get(found[4], "?"))
            )
    return list(single.items()), sorted(longer - set(single))


def read_labels(folder: Path, corpus: str) -> Entries:
    """The distinct labelled words of a corpus. An unknown tone is None."""
    with (folder / "corpora" / corpus / "manifest.csv").open(encoding="utf-8", newline="") as file:
        rows = {(row["text"], *(row[field] for field in FIELDS)) for row in csv.DictReader(file)}
    return [
        (text, [Syllable(onset, vowel, coda, tone or None)])
        for text, onset, vowel, coda, tone in sorted(rows)
    ]


def try_to_read(word: str) -> Syllable | None:
    try:
        return pronounce(word)
    except SpellingError:
        return None


def agreement(entries: Entries, *, diphthong_length: bool = True) -> Agreement:
    right = dict.fromkeys((*FIELDS, "all"), 0)
    refused, misses = 0, []
    for word, answers in entries:
        read = try_to_read(word)
        if read is None:
            refused += 1
            misses.append(f"{word} refused, not {format_syllables([answers])}")
            continue
        if not diphthong_length and len(quality_of(read.vowel)) > 1:
            read = replace(read, vowel=quality_of(read.vowel))
        matches = [
            {f for f in FIELDS if getattr(answer, f) in (None, getattr(read, f))} for answer in answers
        ]
        for field in set().union(*matches):
            right[field] += 1
        if set(FIELDS) in matches:
            right["all"] += 1
        else:
            misses.append(f"{word} {format_syllables([[read]])}, not {format_syllables([answers])}")
    return Agreement(len(entries), refused, {key: n / len(entries) for key, n in right.items()}, misses)


def misread(longer_words: Iterable[str]) -> list[str]:
    """The words of several syllables that the rules take for one."""
    return [word for word in longer_words if try_to_read(word)]


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare the spelling rules with a lexicon and the corpora.")
    parser.add_argument("--misses", action="store_true", help="list every disagreement")
    list_misses = parser.parse_args().misses
    folder = DATA
    if not (folder / "lexicon").is_dir():
        parser.exit(1, f"{folder} has no lexicon: set TONALASR_DATA to a data folder\n")

    results, notes = {}, []
    for language, name in LEXICONS.items():
        single, longer = read_lexicon(folder, language)
        # The Thai rows do not mark the length of a diphthong.
        results[f"lexicon/{name}"] = agreement(single, diphthong_length=language != "th")
        taken = misread(longer)
        notes.append(f"lexicon/{name}: {len(taken)} of {len(longer)} longer words are taken for one syllable")
        notes += taken if list_misses else []
    results |= {corpus: agreement(read_labels(folder, corpus)) for corpus in CORPORA}

    print(f"{'':18}{'words':>7}{'refused':>9}" + "".join(f"{key:>8}" for key in (*FIELDS, "all")))
    for name, result in results.items():
        shares = "".join(f"{share:8.1%}" for share in result.shares.values())
        print(f"{name:18}{result.words:7}{result.refused:9}{shares}")
        notes += [f"{name}: {miss}" for miss in result.misses if list_misses]
    print("", *notes, sep="\n")


if __name__ == "__main__":
    main()
