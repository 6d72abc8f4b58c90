import csv
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from experiments.accuracy import lexicon
from tonalasr.errors import SpellingError
from tonalasr.language import TONES, VOWELS, format_syllables, language_of, normalize, pronounce

WORDS = {
    "Thai classes and marks": """กา=k.aː..mid ก่า=k.aː..low ก้า=k.aː..falling ก๊า=k.aː..high ก๋า=k.aː..rising
        ขา=kʰ.aː..rising ข่า=kʰ.aː..low ข้า=kʰ.aː..falling คา=kʰ.aː..mid ค่า=kʰ.aː..falling ค้า=kʰ.aː..high""",
    "dead syllables": "จะ=tɕ.a..low ขาด=kʰ.aː.t.low รัก=r.a.k.high มาก=m.aː.k.falling ค่ะ=kʰ.a..falling",
    "leading letters": "หมา=m.aː..rising หญิง=j.i.ŋ.rising ไหน=n.a.j.rising อยู่=j.uː..low หมด=m.o.t.low",
    "clusters": "ปลา=pl.aː..mid ควาย=kʰw.aː.j.mid ทราบ=s.aː.p.falling สร้าง=s.aː.ŋ.falling จริง=tɕ.i.ŋ.mid",
    "onset or rhyme": """กวน=k.uːa.n.mid แก้ว=k.ɛː.w.falling แคว=kʰw.ɛː..mid เปล=pl.eː..mid โหม=h.oː.m.rising
        แหน่=n.ɛː..low กล=k.o.n.mid เหว=h.eː.w.rising""",
    "ร and ฤ": "กรรม=k.a.m.mid สรร=s.a.n.rising พร=pʰ.ɔː.n.mid ฤทธิ์=r.i.t.high พฤกษ์=pʰr.ɯ.k.high ฤๅ=r.ɯː..mid",
    "silent letters": """จันทร์=tɕ.a.n.mid ศุกร์=s.u.k.low พันธุ์=pʰ.a.n.mid ศาสตร์=s.aː.t.low บัตร=b.a.t.low
        พุทธ=pʰ.u.t.high ไทย=tʰ.a.j.mid ชาติ=tɕʰ.aː.t.falling""",
    "hidden lengths": "เล่น=l.e.n.falling ห้อง=h.ɔ.ŋ.falling น้อง=n.ɔː.ŋ.high น้ำ=n.aː.m.high เงิน=ŋ.ɤ.n.mid",
    "loans": "ฟิล์ม=f.i.m.mid ฟรี=fr.iː..mid กราฟ=kr.aː.p.high การ์ด=k.aː.t.low แซ=s.ɛː..mid",
    "Lao tones": """ຂາ=kʰ.aː..low-rising ກາ=k.aː..low-rising ຄາ=kʰ.aː..high-rising ຂ່າ=kʰ.aː..mid
        ຂ້າ=kʰ.aː..low-falling ມ້າ=m.aː..high-falling ແປດ=p.ɛː.t.low-falling ມີດ=m.iː.t.high-falling
        ສິບ=s.i.p.high-rising ນົກ=n.o.k.mid""",
    "Lao letters": """ຫຍັງ=ɲ.a.ŋ.low-rising ຢາ=j.aː..low-rising ເມຍ=m.iːa..high-rising ຮຽນ=h.iːa.n.high-rising
        ຄວາຍ=kʰ.uːa.j.high-rising ກ່ວາ=k.uːa..mid ແຂວງ=kʰw.ɛː.ŋ.low-rising ແຫນ=h.ɛː.n.low-rising
        ເຫມືອນ=m.ɯːa.n.low-rising ພຣະ=pʰ.a..mid""",
}
LETTERS = "กขคงนมยรลวหอฤะัาำิีืุูเแโไๅ็่้์ํ \u200bກຄງຍນມລວຫອະັາຳິືົຼຽເແໄ່້ໍໝ"


@pytest.mark.parametrize("kind", WORDS)
def test_words_are_read(kind):
    expected = dict(item.split("=") for item in WORDS[kind].split())
    assert {word: format_syllables([[pronounce(word)]]) for word in expected} == expected


@pytest.mark.parametrize(
    ("typed", "standard"),
    [
        ("เเก้ว", "แก้ว"),
        ("นํ้า", "น้ำ"),
        ("นำ้้", "น้ำ"),
        ("มา้", "ม้า"),
        ("ป\u0e48\u0e39", "ปู่"),
        ("ดีี", "ดี"),
        ("\ufeffเ ก\u200d\u00a0", "เก"),
        ("ป\uf702", "ปี"),
        ("ป\uf706า", "ป้า"),
        ("ฤา", "ฤๅ"),
        ("มๅ", "มา"),
        ("ຫນ້າ", "ໜ້າ"),
        ("ຫ້ຼາ", "ຫຼ້າ"),
        ("ບ່ໍ", "ບໍ່"),
        ("ຄຳ່", "ຄ່ຳ"),
    ],
)
def test_typing_variants(typed, standard):
    assert normalize(typed) == standard
    assert pronounce(typed) == pronounce(standard)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "no text"),
        ("ka", "not in Thai or Lao"),
        ("กา กา", "more than one word"),
        ("ดีๆ", "more than one word"),
        ("กา1", "digit one"),
        ("กาາ", "not a Thai letter"),
        ("ก่้า", "more than one tone mark"),
        ("ก", "no vowel"),
        ("า", "no consonant"),
        ("สรุป", "two syllables"),
        *((word, "one Thai syllable") for word in ("สวัสดี", "ขนม", "สบาย", "นคร", "อากร", "เวลา", "กั")),
        ("ສະບາຍ", "one Lao syllable"),
    ],
)
def test_what_is_not_one_syllable_gets_its_reason(text, reason):
    with pytest.raises(SpellingError, match=reason):
        pronounce(text)


def test_the_script_must_match_the_language():
    with pytest.raises(SpellingError, match="Lao script"):
        pronounce("ກາ", "th")
    with pytest.raises(SpellingError, match="no spelling rules"):
        pronounce("กา", "en")


@settings(max_examples=600)
@given(st.text(LETTERS, max_size=6))
def test_any_text_is_read_or_refused(text):
    with suppress(SpellingError):
        said = pronounce(text)
        assert said.vowel in VOWELS
        assert said.tone in TONES[language_of(text)]


@settings(max_examples=600)
@given(st.text(LETTERS, max_size=9))
def test_normalizing_twice_changes_nothing(text):
    assert normalize(normalize(text)) == normalize(text)


def test_the_variants_that_users_bring(data):
    with (data / "inputs" / "spellings.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            assert pronounce(row["typed"], row["language"]) == pronounce(row["same_as"]), row["how"]


def test_agreement_with_the_lexicon_and_the_corpora(data):
    for language, floor in (("th", 0.97), ("lo", 0.99)):
        single, longer = lexicon.read_lexicon(data, language)
        shares = lexicon.agreement(single, diphthong_length=language != "th").shares
        assert min(shares["tone"], shares["vowel"]) >= floor
        assert len(lexicon.misread(longer)) <= 0.005 * len(longer)
    for corpus in lexicon.CORPORA:
        assert lexicon.agreement(lexicon.read_labels(data, corpus)).shares["all"] >= 0.98
