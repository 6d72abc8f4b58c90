import runpy
from pathlib import Path

import pytest

from tonalasr.corpus import read_corpus
from tonalasr.language import format_syllables


def run(script, *arguments):
    runpy.run_path(str(Path(__file__).parents[2] / "corpora" / script))["main"](list(map(str, arguments)))


def put(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


@pytest.fixture
def common_voice(tmp_path):
    header = "client_id\tpath\tsentence_id\tsentence\tgender\tlocale\n"
    lines = ['a\t1.mp3\tx\t"สวัสดี ครับ\t\tth\n', "b\t2.mp3\tx\tห้า!\tmale\tth\n", "b\t3.mp3\tx\tสี่\t\tth\n"]
    put(tmp_path / "validated.tsv", header + "".join(lines) + "c\tabsent.mp3\tx\tมา\t\tth\n")
    put(tmp_path / "test.tsv", header + lines[1])
    for number in "123":
        put(tmp_path / f"clips/{number}.mp3")
    return tmp_path


def test_common_voice_keeps_each_speaker_in_one_split(common_voice):
    run("common_voice.py", common_voice)
    assert [(c.path.name, c.split, c.text, c.tone) for c in read_corpus(common_voice).clips] == [
        ("1.mp3", "train", '"สวัสดี ครับ', None),
        ("2.mp3", "test", "ห้า!", "falling"),
        ("3.mp3", "test", "สี่", "low"),
    ]
    with pytest.raises(SystemExit, match="exists already"):
        run("common_voice.py", common_voice)


def test_common_voice_can_keep_single_syllables(common_voice):
    run("common_voice.py", common_voice, "--one-syllable")
    assert [clip.vowel for clip in read_corpus(common_voice).clips] == ["aː", "iː"]


def test_lotus_syllables_become_ipa(tmp_path, capsys):
    sentence = "pd001\tข้าวเหนียว เชื่อ เกาะ อึ้ง\tkh-aa-w^-2 n-iia-w^-4|ch-vva-z^-2|k-@-z^-1|z-v-ng^-2|\n"
    put(tmp_path / "Supplement/PDsen.txt", sentence)
    put(tmp_path / "Supplement/index.txt", "A title\n\nPa001\t029\tpd001\n")
    for name in ["UOM001_Pa001_029", "UOM001_Pa001_030", *(f"CCF00{n}_Pa001_029" for n in range(1, 7))]:
        put(tmp_path / f"PD/C/Clean/Wav/{name[:-4]}/{name}.wav")
    run("lotus.py", tmp_path)
    corpus = read_corpus(tmp_path)
    expected = "kʰ.aː.w.falling n.iːa.w.rising | tɕʰ.ɯːa..falling | k.ɔ..low | ʔ.ɯ.ŋ.falling"
    assert format_syllables(corpus.clips[0].words) == expected
    assert (len(corpus.clips), [clip.speaker for clip in corpus.select("test")]) == (7, ["F006"])
    assert "Pa001_030.wav: left out" in capsys.readouterr().err
