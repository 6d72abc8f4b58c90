import numpy as np
import parselmouth
import pympi
import pytest
import soundfile

from tonalasr.audio.files import write_audio
from tonalasr.audio.signal import Audio
from tonalasr.corpus import read_corpus
from tonalasr.corpus.exporting import EXPORT_FORMATS, export_corpus
from tonalasr.corpus.formats.kaldi import read_kaldi
from tonalasr.corpus.formats.textgrid import (
    Interval,
    IntervalTier,
    Point,
    PointTier,
    TextGrid,
    write_textgrid,
)
from tonalasr.corpus.importing import import_corpus
from tonalasr.errors import CorpusError

MANIFEST = """path,speaker,language,split,text,vowel,tone,start,end,vowel_start,vowel_end,Note
a/1.flac,007,th,train,น้ำ,,,,,0.25,0.5,=first
b/1.flac,น้อย,th,test,สี่,,,0.125,0.5,,,
b/1.flac,น้อย,th,test,ห้า,,,0.25,0.75,,,overlaps
b/1.flac,007,th,train,,ɯː,high,0.75,1,,,
"""


def put_sound(path, seed=0):
    write_audio(path, Audio(np.float32(np.random.default_rng(seed).integers(-999, 999, 8000) / 2**15), 8000))


@pytest.fixture
def corpus(tmp_path):
    for seed, name in enumerate("ab"):
        put_sound(tmp_path / f"corpus/{name}/1.flac", seed)
    (tmp_path / "corpus/manifest.csv").write_text(MANIFEST, "utf-8")
    return tmp_path / "corpus"


def contents(folder, *fields):
    clips = read_corpus(folder).clips
    return sorted((clip.load().samples.tobytes(), *(getattr(clip, f) for f in fields)) for clip in clips)


def labels(folder, *fields):
    return [tuple(getattr(clip, field) for field in fields) for clip in read_corpus(folder).clips]


@pytest.mark.parametrize("format", EXPORT_FORMATS)
def test_a_corpus_survives_each_format(corpus, tmp_path, format):
    exported = export_corpus(corpus, tmp_path / "out", format)
    imported = import_corpus(exported.path, tmp_path / "back", language="Thai")
    assert (exported.clips, imported.added, exported.problems, imported.problems) == (4, 4, (), ())
    assert imported.format == ("table" if format in ("csv", "xlsx") else format)
    fields = ["speaker", "text", "onset", "vowel", "tone"]
    if format in ("textgrid", "elan", "csv", "xlsx"):
        fields += ["split", "vowel_start", "vowel_end"]
        assert {clip.extra["Note"] for clip in read_corpus(tmp_path / "back").clips} == {
            "=first",
            "",
            "overlaps",
        }
    assert contents(tmp_path / "back", *fields) == contents(corpus, *fields)
    assert all(path.is_relative_to(tmp_path / "back") for (path,) in labels(tmp_path / "back", "path"))

    again = import_corpus(exported.path, tmp_path / "back", language="th")
    assert (again.added, again.already_there) == (0, 4)


def test_praat_opens_an_export(corpus, tmp_path):
    export_corpus(corpus, tmp_path / "out", "textgrid", split="test")
    grids = list((tmp_path / "out").rglob("*.TextGrid"))
    assert len(grids) == 2
    for path in grids:
        assert parselmouth.read(str(path)).xmax == parselmouth.Sound(str(path.with_suffix(".wav"))).duration


@pytest.mark.parametrize("format", EXPORT_FORMATS[:-2])
def test_an_export_stays_in_its_folder_and_overwrites_nothing(corpus, tmp_path, format):
    (corpus / "manifest.csv").write_text(
        "path,speaker,vowel\na/1.flac,../..,../x\nb/1.flac,/,..\ngone.wav,,\n"
    )
    before = set(tmp_path.rglob("*"))
    exported = export_corpus(corpus, tmp_path / "out", format)
    assert (exported.clips, len(exported.problems), len(list(exported.path.rglob("*.wav")))) == (2, 1, 2)
    assert all(path.is_relative_to(tmp_path / "out") for path in set(tmp_path.rglob("*")) - before)
    with pytest.raises(CorpusError, match="there already"):
        export_corpus(corpus, tmp_path / "out", format)


def test_a_phonetician_s_textgrid(tmp_path):
    put_sound(tmp_path / "session.wav")
    tiers = (
        IntervalTier("phones", (Interval(0.1, 0.2, "k"), Interval(0.2, 0.4, "a:"))),
        IntervalTier("Words", (Interval(0, 0.1, "sil"), Interval(0.1, 0.4, "กา"), Interval(0.5, 0.9, "มา"))),
        PointTier("Tones", (Point(0.3, "high"), Point(0.7, "H*"))),
    )
    write_textgrid(tmp_path / "session.TextGrid", TextGrid(0, 1, tiers))
    imported = import_corpus(tmp_path, tmp_path, speaker="Noi")
    assert labels(tmp_path, "speaker", "text", "tone", "start", "extra") == [
        ("Noi", "กา", "high", 0.1, {"phones": "k a:", "imported tone": ""}),
        ("Noi", "มา", "mid", 0.5, {"phones": "", "imported tone": "H*"}),
    ]
    assert "'H*' is not a Thai tone" in imported.problems[0]

    import_corpus(tmp_path / "session.TextGrid", tmp_path / "phones", tier="1", copy=False)
    assert labels(tmp_path / "phones", "path", "vowel") == [
        (tmp_path / "session.wav", v) for v in ("k", "a:")
    ]
    with pytest.raises(CorpusError, match="its interval tiers are: 'phones', 'Words'"):
        import_corpus(tmp_path, tmp_path / "none", tier="syllables")
    assert not (tmp_path / "none").exists()


@pytest.mark.parametrize(
    ("names", "pattern", "expected"),
    [
        (["กา_1", "มี (2)"], None, [("", "aː"), ("", "iː")]),
        (["กา/rec1", "มี/rec1"], None, [("", "aː"), ("", "iː")]),
        (["น้อย/กา", "น้อย/มี2"], None, [("น้อย", "aː"), ("น้อย", "iː")]),
        (["s1/go/1", "s2/stop/1"], None, [("s1", "go"), ("s2", "stop")]),
        (
            ["s1/go", "s1/up", "s2/go", "s2/up"],
            None,
            [("s1", "go"), ("s1", "up"), ("s2", "go"), ("s2", "up")],
        ),
        (["go_s1_take", "odd"], "{label}_{speaker}_*.wav", [("s1", "go")]),
    ],
)
def test_folders_named_by_label(tmp_path, names, pattern, expected):
    for name in names:
        put_sound(tmp_path / f"{name}.wav")
    imported = import_corpus(tmp_path, tmp_path, pattern=pattern)
    assert labels(tmp_path, "speaker", "vowel") == expected
    assert len(imported.problems) == len(names) - len(expected)


def test_bad_files_are_listed_and_the_rest_imported(tmp_path):
    for name in ("good", "late", "garbled"):
        put_sound(tmp_path / f"in/{name}.wav")
    (tmp_path / "in/broken.wav").write_text("no sound")
    texts = {
        "good": "0\t0.5\tກາ",
        "late": "5\t6\tກາ",
        "garbled": "?",
        "broken": "0\t1\tກາ",
        "alone": "0\t1\tກາ",
    }
    for name, text in {**texts, "README": "About"}.items():
        (tmp_path / f"in/{name}.txt").write_text(text, "utf-8")
    imported = import_corpus(tmp_path / "in", tmp_path / "in/corpus")
    assert labels(imported.manifest, "language", "end") == [("lo", 0.5)]
    assert [sum(f"{name}." in problem for problem in imported.problems) for name in texts] == [0, 1, 1, 1, 1]
    assert len(imported.problems) == 4


def test_a_transcript_without_times_is_for_the_whole_file(tmp_path):
    put_sound(tmp_path / "wav/a.wav")
    (tmp_path / "words.mlf").write_text('#!MLF!#\n"*/a.lab"\nsil\nมา\nดี\n.\n', "utf-8")
    import_corpus(tmp_path / "words.mlf", tmp_path)
    assert labels(tmp_path, "text", "start", "speaker") == [("มา ดี", None, "")]


def test_an_imported_table_keeps_the_tones_of_its_spelling(corpus, tmp_path):
    (corpus / "manifest.csv").write_text("path,text,vowel\na/1.flac,น้ำ,aa\n", "utf-8")
    import_corpus(corpus, tmp_path / "new")
    assert labels(tmp_path / "new", "vowel", "coda", "tone") == [("aː", "m", "high")]


X, Y = "เขามีอายุมากเสียแล้ว", "ต่อมาบ้านเมืองเจริญขึ้น"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("txt-beside", [("", X, None, None)]),
        ("lab-with-number", [("", "2 โครงการ การ ออกแบบ วงจรรวม ขนาด ใหญ่ มาก", None, None)]),
        ("speaker-tiers", [("S1", X, 0.05, None), ("S2", Y, 2.55, None)]),
        ("common-voice", [("S1", X, None, None)]),
        ("audiofolder", [("", X, None, None)]),
        ("subtitles", [("", X, 0.05, None)]),
        ("named-by-phrase", [("S1", X, None, None), ("S2", X, None, None)]),
        ("two-channels", [("A", X, None, 1), ("B", Y, None, 2)]),
    ],
)
def test_transcripts_as_people_keep_them(data, tmp_path, name, expected):
    assert not import_corpus(data / "inputs/transcripts" / name, tmp_path).problems
    assert labels(tmp_path, "speaker", "text", "start", "channel") == expected


@pytest.mark.parametrize("suffix", [".txt", ".lab"])
@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("2 5 บาท", "utf-8"),
        ("ราคา 25", "cp874"),
        ("1,500 บาท\r\n\r\nปี พ.ศ. 2567\r\n", "utf-16"),
        ("2567 2568 สอง ปี", "utf-8-sig"),
    ],
)
def test_a_transcript_beside_the_audio_is_kept_whole(tmp_path, suffix, content, encoding):
    put_sound(tmp_path / "a.wav")
    (tmp_path / f"a{suffix}").write_bytes(content.encode(encoding))
    import_corpus(tmp_path, tmp_path)
    assert labels(tmp_path, "text", "start") == [(" ".join(content.split()), None)]


def test_each_file_of_a_mixed_folder_is_used_or_named(tmp_path):
    for name in ("Noi/a", "noi2/b", "noi2/c", "noi2/d"):
        put_sound(tmp_path / f"in/{name}.wav")
    cues = (
        "WEBVTT\n\nNOTE ดี\n\nfirst\n00:00.100 --> 00:00.400 align:start\n<v NOI>มา<i>ดี</i> &amp;\nไป\n\nหลง\n"
    )
    files = {
        "Noi/a.txt": "มา",
        "noi2/b.th.vtt": cues,
        "noi2/b.txt": "ไป",
        "noi2/d.lab": "0 5000000 มา ดี",
        "README.txt": "About",
    }
    for name, text in files.items():
        (tmp_path / "in" / name).write_text(text, "utf-8")
    imported = import_corpus(tmp_path / "in", tmp_path / "out")
    assert labels(tmp_path / "out", "speaker", "text", "end") == [
        ("noi2", "มา ดี", 0.5),
        ("NOI", "มาดี & ไป", 0.4),
        ("Noi", "มา", None),
    ]
    assert (
        len(imported.problems) == 2
        and "vtt, line 10" in imported.problems[0]
        and "c.wav" in imported.problems[1]
    )
    assert [
        name in line for name, line in zip(("b.txt", "README", "NOI and Noi"), imported.warnings, strict=True)
    ] == [True] * 3


@pytest.mark.parametrize(
    ("names", "speakers"),
    [
        (("anna - words", "ben - words", "notes"), ["anna", "ben"]),
        (("Anna", "Ben", "notes"), ["Anna", "Ben"]),
        (("words", "Ben", "notes"), [""]),
    ],
)
def test_tiers_are_speakers_or_their_labels_are_named(tmp_path, names, speakers):
    put_sound(tmp_path / "a.wav")
    marks = Interval(0.1, 0.3, "มา"), Interval(0.4, 0.6, "ไป"), Interval(0.2, 0.3, "door")
    write_textgrid(
        tmp_path / "a.TextGrid",
        TextGrid(0, 1, tuple(IntervalTier(n, (m,)) for n, m in zip(names, marks, strict=True))),
    )
    imported = import_corpus(tmp_path, tmp_path)
    assert [speaker for speaker, text in labels(tmp_path, "speaker", "text") if text] == speakers
    assert bool(imported.problems) == ("ไป" in "".join(imported.problems)) == (len(speakers) == 1)
    assert bool(imported.warnings) == (names[0] == "Anna")


def test_elans_participants_and_dependent_tiers(tmp_path):
    put_sound(tmp_path / "sound.wav")
    eaf = pympi.Eaf()
    eaf.add_linked_file("file:///C:/field/sound.wav", mimetype="audio/x-wav")
    eaf.add_linguistic_type("gloss", "Symbolic_Association", timealignable=False)
    for who, start_ms, text in (("Noi", 100, "มา"), ("Dam", 200, "ไป")):
        eaf.add_tier(f"ref-{who}", part=who)
        eaf.add_annotation(f"ref-{who}", start_ms, 600, "001")
        eaf.add_tier(f"said-{who}", "gloss", parent=f"ref-{who}")
        eaf.add_ref_annotation(f"said-{who}", f"ref-{who}", 400, text)
    eaf.to_file(tmp_path / "session.eaf")
    (tmp_path / "broken.eaf").write_text("<ANNOTATION")
    assert "broken.eaf: not an ELAN" in import_corpus(tmp_path, tmp_path).problems[0]
    assert labels(tmp_path, "speaker", "text", "start") == [("Noi", "มา", 0.1), ("Dam", "ไป", 0.2)]


def test_hugging_faces_splits_and_json_lines(tmp_path):
    put_sound(tmp_path / "test/a.wav")
    lines = '{"file_name": "a.wav", "sentence": "1,500 บาท", "speaker_id": 7, "age": 30}\n[1]\n'
    (tmp_path / "test/metadata.jsonl").write_text(lines, "utf-8")
    assert "row 2: it is not a JSON object" in import_corpus(tmp_path, tmp_path).problems[0]
    assert labels(tmp_path, "speaker", "split", "text", "extra") == [
        ("7", "test", "1,500 บาท", {"age": "30"})
    ]


@pytest.mark.parametrize(
    ("names", "speakers"),
    [(["clips/1", "clips/2"], ["", ""]), (["S1/x1", "S2/y1"], ["S1", "S2"]), (["rec_1", "rec_2"], ["", ""])],
)
def test_no_label_is_made_up_from_a_name(tmp_path, names, speakers):
    for name in names:
        put_sound(tmp_path / f"{name}.wav")
    assert "gives no labels; --pattern" in import_corpus(tmp_path, tmp_path).warnings[0]
    assert labels(tmp_path, "speaker", "vowel", "text") == [(speaker, None, "") for speaker in speakers]


@pytest.mark.parametrize(
    ("command", "channel"),
    [
        ("sox a.wav -r 16000 -t wav - remix 2", 2),
        ("sph2pipe -f wav -p -c 1 a.wav", 1),
        ("flac -c -d -s a.wav", None),
        ('ffmpeg -i a.wav -af "pan=mono|c0=c1" -f wav -', 2),
        ("ffmpeg -i a.wav -map_channel 0.0.0 -f wav pipe:1", 1),
        ("sox a.wav -t wav - reverse", "refused"),
        ("sox -v 0.5 a.wav -t wav -", "refused"),
        ("sox a.wav -t wav - remix 1,2v3", "refused"),
        ("sph2pipe -t 1:2 a.wav", "refused"),
        ("ffmpeg -i a.wav -af atempo=2 -f wav -", "refused"),
    ],
)
def test_a_kaldi_command_gives_its_channel_or_is_refused(tmp_path, command, channel):
    put_sound(tmp_path / "a.wav")
    (tmp_path / "wav.scp").write_text(f"r {command} |\n")
    utterances, problems = read_kaldi(tmp_path)
    assert [u.channel for u in utterances] + ["refused" for line in problems if "would change" in line] == [
        channel
    ]


def test_a_channel_is_heard_and_exported_alone(tmp_path):
    stereo = np.random.default_rng(0).integers(-999, 999, (800, 2)) / 2**15
    soundfile.write(tmp_path / "a.wav", stereo, 8000, "FLOAT")
    (tmp_path / "manifest.csv").write_text(
        "path,text,Channel\na.wav,มา,1\na.wav,ไป,right\na.wav,ดี,3\n", "utf-8"
    )
    assert "no channel 3" in export_corpus(tmp_path, tmp_path / "out", "textgrid").problems[0]
    import_corpus(tmp_path / "out", tmp_path / "back")
    assert contents(tmp_path / "back", "text") == sorted(
        (np.float32(stereo[:, k]).tobytes(), t) for k, t in enumerate(("มา", "ไป"))
    )
