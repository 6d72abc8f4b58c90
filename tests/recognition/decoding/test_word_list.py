import pytest

import tonalasr
from tonalasr.errors import CorpusError, ModelError
from tonalasr.recognition.phrase import NOT_LISTED


def heard(model, audio, lines, **options):
    phrase = model.recognize_connected(audio, words=tonalasr.read_word_list(lines), **options)
    return [word.text for word in phrase.words]


def test_words_are_heard_with_their_times_and_syllables(thai, say):
    audio, edges = say("สี่ ห้า สี่")
    phrase = thai.recognize_connected(audio, words=tonalasr.read_word_list(["สาม", "สี่", "ห้า"]))
    assert phrase.text == "สี่ ห้า สี่" and [s.tone for s in phrase.syllables] == ["low", "falling", "low"]
    for k, (word, syllable) in enumerate(zip(phrase.words, phrase.syllables, strict=True)):
        assert edges[k] <= word.start < syllable.start < syllable.end <= word.end <= edges[k + 1]


def test_the_tone_alone_tells_words_apart(thai, say):
    assert heard(thai, say("ขา คา ค่า")[0], ["คา", "ค่า", "ขา"]) == ["ขา", "คา", "ค่า"]


def test_what_is_outside_the_list_is_rejected_unless_asked(thai, say):
    assert heard(thai, say("สี่ งู ห้า")[0], ["สี่", "ห้า"]) == ["สี่", None, "ห้า"]
    audio, words = say("งู")[0], tonalasr.read_word_list(["สี่"])
    phrase = thai.recognize_connected(audio, words=words)
    assert (phrase.rejected, phrase.syllables, phrase.text) == (NOT_LISTED, (), "")
    assert heard(thai, say("ดี")[0], ["สี่", "ห้า"], reject=False) == ["สี่"]


def test_a_grammar_has_rules_choices_options_and_repeats(thai, say):
    grammar = ["# calls", "$digit = สี่ | ห้า", "โทร $digit+ [ที]", "(ดู | หา) ปู"]
    assert heard(thai, say("โทร ห้า สี่ สี่ ดู ปู")[0], grammar) == ["โทร ห้า สี่ สี่", "ดู ปู"]


def test_other_entries_come_as_the_n_best(thai, say):
    words = tonalasr.read_word_list(["สี่", "สี", "ห้า"])
    best = thai.recognize_connected(say("สี่")[0], words=words, reject=False, n_best=2).n_best
    assert [each.text for each in best] == ["สี่", "สี"] and best[1].cost > best[0].cost == 0


def test_a_pronunciation_list_gives_the_sounds_of_any_word(thai, say, tmp_path):
    (tmp_path / "p.txt").write_text("sea\tสี่\n", "utf-8")
    (tmp_path / "w.txt").write_bytes('sea,,\r\n"ห้า"\r\n'.encode("utf-16"))
    words = tonalasr.read_word_list(tmp_path / "w.txt", pronunciations=tmp_path / "p.txt")
    assert thai.recognize_connected(say("ห้า สี่")[0], words=words).text == "ห้า sea"


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["มา", "(มา"], "line 2: '\\(' is never closed"),
        (["มา )"], "out of place"),
        (["มา |"], "a word is missing"),
        (["[มา]"], "all of it is optional"),
        (["$x"], "no line above it defines"),
        (["$x = $x"], "no line above it defines"),
        (["$x = มา", "$x = ดู"], "defined twice"),
        (["มา = ดู"], "only defines a rule"),
        (["hello"], "'hello' cannot be read as Thai"),
        (["# nothing", "$x = มา"], "lists no words"),
        (["(" * 5000 + "มา"], "nested too deeply"),
        (["$a0 = มา", *(f"$a{k + 1} = $a{k} $a{k}" for k in range(30)), "$a30"], "past the limit"),
    ],
)
def test_a_bad_list_gets_one_line(lines, cause):
    with pytest.raises(CorpusError, match=cause):
        tonalasr.read_word_list(lines)


def test_a_list_is_for_one_language(thai, say):
    with pytest.raises(ModelError, match="the word list is Lao"):
        thai.recognize_connected(say("สี่")[0], words=tonalasr.read_word_list(["ມາ"], "lo"))


def test_a_text_is_divided_into_the_listed_words():
    words = tonalasr.read_word_list(["เปิด (ไฟ | ไฟฉาย)"])
    assert words.divided("เปิดไฟฉาย, แล้ว ก็ เปิด ไฟ") == ["เปิด", "ไฟฉาย", "", "เปิด", "ไฟ"]
