import pytest

from tonalasr.corpus.pronunciations import read_pronunciations
from tonalasr.corpus.tables import write_table
from tonalasr.errors import CorpusError
from tonalasr.language import parse_syllables

EXPECTED = {
    "เพลา": parse_syllables("pʰ.eː..mid l.aː..mid | pʰl.a.w.mid"),
    "word": parse_syllables("w.ɤː.t.falling"),
}


@pytest.mark.parametrize(
    "content",
    [
        "word,pronunciation\nเพลา,เพ-ลา\nเพลา,phl.a.w.mid\nWord,เวิด\nlater,\n",
        "My words\n\nPronunciation;Note;Word\nเพ-ลา / เพลา;x;เพลา\nเวิด;;word\n",
        "คำ,คำอ่าน\nเพลา,เพ ลา\nเพลา,เพฺลา\nword,เวิด\n",
        "เพลา\tph.ee..mid l.aa..mid\nเพลา\tเพลา\nword\tเวิด\nປາ\tປາ\n",
        "# my list\nเพลา เพ-ลา\nเพลา = เพลา\nเพลา เพลา\nword  เวิด\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_ways_people_write_a_list(tmp_path, content, encoding):
    (tmp_path / "list.txt").write_text(content, encoding)
    assert read_pronunciations(tmp_path / "list.txt", "th") == EXPECTED


def test_a_workbook_of_two_languages(tmp_path):
    rows = [("007", "k.aː..mid", "Thai"), ("007", "ປາ", "lo")]
    columns = ("word", "pronunciation", "language")
    write_table(tmp_path / "list.xlsx", columns, [dict(zip(columns, row, strict=True)) for row in rows])
    assert read_pronunciations(tmp_path / "list.xlsx", "th") == {"007": parse_syllables("k.aː..mid")}
    assert read_pronunciations(tmp_path / "list.xlsx", "lo") == {"007": parse_syllables("p.aː..low-rising")}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("สามารถ,สามารถ", "cannot be read as one Thai syllable"),
        ("กา,k.aː..loud", "not a Thai tone"),
        ("กา,kaa", "onset.vowel.coda.tone"),
        ("กา", "a word and then its sounds"),
        (",กา", "a word and then its sounds"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, cause):
    (tmp_path / "list.csv").write_text(f"ตา,ตา\n{row}\n", "utf-8")
    with pytest.raises(CorpusError, match=rf"list\.csv, row 2: .*{cause}"):
        read_pronunciations(tmp_path / "list.csv", "th")
