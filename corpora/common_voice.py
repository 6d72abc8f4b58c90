"""Write a manifest for one language of Mozilla Common Voice, in the folder that holds `clips/`.

python corpora/common_voice.py cv-corpus-22.0-2025-06-20/th
"""

import argparse
import sys
import unicodedata
from pathlib import Path

from tonalasr.corpus import write_table
from tonalasr.corpus.formats.common_voice import common_voice_rows
from tonalasr.corpus.labels import spelled_words
from tonalasr.errors import CorpusError, TonalasrError

COLUMNS = ("path", "speaker", "language", "split", "text", "age", "gender", "accents", "source")


def manifest_rows(folder: Path, *, one_syllable: bool = False) -> list[dict[str, str]]:
    """Every validated clip that is on disk."""
    rows = [row for row in common_voice_rows(folder) if (folder / row["path"]).is_file()]
    for row in rows if one_syllable else ():
        row["text"] = "".join(c for c in row["text"] if not unicodedata.category(c).startswith("P")).strip()
    return [row for row in rows if not one_syllable or len(spelled_words(row["text"], row["language"])) == 1]


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Write a manifest for one language of Common Voice.")
    parser.add_argument("folder", type=Path, help="the language's folder, with clips/ and validated.tsv")
    parser.add_argument("--one-syllable", action="store_true", help="keep only clips of a single syllable")
    options = parser.parse_args(arguments)
    manifest = options.folder / "manifest.csv"
    try:
        if manifest.exists():
            raise CorpusError(f"{manifest}: it exists already; remove it first")
        rows = manifest_rows(options.folder.resolve(), one_syllable=options.one_syllable)
        if not rows:
            raise CorpusError(f"{options.folder}: no such clips are both in validated.tsv and in clips/")
        write_table(manifest, COLUMNS, rows)
    except TonalasrError as error:
        sys.exit(str(error))
    print(f"{manifest}: {len(rows)} clips")


if __name__ == "__main__":
    main()
