import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tonalasr.audio.files import write_audio
from tonalasr.audio.signal import Audio
from tonalasr.corpus import read_corpus, read_table, write_table
from tonalasr.corpus.editing import ConflictError, EditableCorpus
from tonalasr.corpus.store import state
from tonalasr.errors import AudioError, CorpusError, StorageError


def sound(level=0.25):
    return Audio(np.full(800, level, np.float32), 16_000)


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    """A large corpus leaves its edits in the journal until it is saved."""
    if request.param == "large":
        monkeypatch.setattr(state, "_SAVED_AT_ONCE", 2)


@pytest.fixture
def corpus(tmp_path, size):
    rows = [{"path": f"{name}.wav", "text": "กา", "Note": name} for name in "abcd"]
    write_table(tmp_path / "manifest.csv", ["path", "text", "Note"], rows)
    return EditableCorpus.open(tmp_path)


def on_disk(corpus, column="Note"):
    return [clip.extra.get(column, "") for clip in read_corpus(corpus.root).clips]


def open_in_spreadsheet(corpus):
    table = read_table(corpus.manifest, known=["path"])
    rows = list(table.rows)
    return rows, lambda: write_table(corpus.manifest, table.columns, rows)


def test_a_take_is_on_disk_without_saving(tmp_path, size):
    corpus = EditableCorpus.open(tmp_path / "new", create=True)
    for level in (0.125, 0.25, 0.5):
        corpus.add_take(sound(level), {"speaker": "007", "text": "สี่"})
    clips = read_corpus(tmp_path / "new").clips
    assert [clip.load().samples[0] for clip in clips] == [0.125, 0.25, 0.5]
    assert {(clip.speaker, clip.vowel, clip.tone) for clip in clips} == {("007", "iː", "low")}


def test_opening_writes_nothing_and_creating_keeps_what_is_there(corpus):
    EditableCorpus.open(corpus.root, create=True).close()
    assert [path.name for path in corpus.root.iterdir()] == ["manifest.csv"]
    assert on_disk(corpus) == list("abcd")


def test_a_retake_keeps_the_earlier_take(corpus):
    first = corpus.add_take(sound(0.25), {"text": "มา", "vowel_start": 0.01})
    second = corpus.add_take(sound(0.5), {}, replacing=first.key)
    clip = corpus.clip(first.key)
    assert (clip.load().samples[0], clip.text, clip.vowel_start) == (0.5, "มา", None)
    assert clip.extra["earlier_takes"] == "audio/มา.wav"
    corpus.undo(second)
    assert read_corpus(corpus.root).clips[-1].load().samples[0] == 0.25


@pytest.mark.parametrize("name", ["../../out", "/tmp/out", "C:\\out", "..", "CON", "a\0b", "ก" * 300, "link"])
def test_names_cannot_steer_a_write(tmp_path, name, symlink):
    (tmp_path / "outside").mkdir()
    corpus = EditableCorpus.open(tmp_path / "corpus", create=True)
    symlink(corpus.root / "link", tmp_path / "outside")
    clip = corpus.clip(corpus.add_take(sound(), {"speaker": name, "text": name, "path": name}).key)
    assert clip.path.resolve().parent.parent == corpus.root
    assert clip.path.stem != "CON"
    assert clip.speaker == name.replace("\0", "")
    assert list(tmp_path.rglob("*.wav")) == [clip.path]


def test_files_from_outside_are_copied_in(corpus, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "word.flac"
    write_audio(outside, sound())
    write_audio(corpus.root / "own.wav", sound())
    edit = corpus.add_files([outside, outside, corpus.root / "own.wav"], {"speaker": "Noi"})
    assert [corpus.cells(key)["path"] for key in edit.keys] == ["Noi/word.flac", "Noi/word-2.flac", "own.wav"]
    with pytest.raises(AudioError, match="not audio"):
        corpus.add_files([corpus.manifest])


def test_deleted_rows_come_back_in_place_even_after_reopening(corpus):
    keys = corpus.keys
    corpus.delete([keys[2], keys[0]])
    assert on_disk(corpus) == list("bd")
    reopened = EditableCorpus.open(corpus.root)
    reopened.restore(reopened.deleted())
    assert on_disk(corpus) == list("abcd")
    assert corpus.refresh()
    assert corpus.keys == keys


def test_splitting_is_one_edit(corpus):
    key = corpus.keys[1]
    parts = [{**corpus.cells(key), "start": start, "end": start + 0.5} for start in (0.0, 1.0)]
    edit = corpus.add_rows(parts, replacing=key)
    assert [clip.end for clip in read_corpus(corpus.root).clips] == [None, 0.5, 1.5, None, None]
    corpus.undo(edit)
    assert (on_disk(corpus), corpus.keys[1]) == (list("abcd"), key)


@pytest.mark.parametrize(
    "values", [{"vowel": "zz"}, {"start": 2.0, "end": 1.0}, {"path": ""}, {"end": "soon"}]
)
def test_an_impossible_edit_is_refused(corpus, values):
    with pytest.raises(CorpusError):
        corpus.set_cells({corpus.keys[0]: values})
    assert corpus.revision == 0


def test_a_new_tone_column_does_not_make_other_tones_unknown(tmp_path):
    (tmp_path / "manifest.csv").write_text("path,text,vowel\na.wav,สี่,ii\nb.wav,ห้า,aa\n", "utf-8")
    corpus = EditableCorpus.open(tmp_path)
    corpus.set_cells({corpus.keys[0]: {"Tone": "high"}})
    assert [clip.tone for clip in read_corpus(tmp_path).clips] == ["high", "falling"]


def test_speakers_keep_their_consent_and_other_columns(corpus):
    write_table(corpus.root / "speakers.csv", ["Speaker", "Age"], [{"Speaker": "007", "Age": "31"}])
    corpus.set_speaker("007", "=agreed")
    corpus.set_cells({corpus.keys[0]: {"speaker": "Noi"}})
    assert corpus.speakers() == {"Noi": "", "007": "=agreed"}
    assert read_table(corpus.root / "speakers.csv").rows[0]["age"] == "31"


def test_two_windows_merge_different_cells_and_clash_on_one(corpus):
    other = EditableCorpus.open(corpus.root)
    corpus.set_cells({corpus.keys[0]: {"Note": "first"}})
    other.set_cells({other.keys[0]: {"speaker": "Noi"}})
    corpus.set_cells({corpus.keys[1]: {"Note": "mine"}})
    with pytest.raises(ConflictError, match="'mine'"):
        other.set_cells({other.keys[1]: {"Note": "theirs"}})
    assert on_disk(corpus)[:2] == ["first", "mine"]
    other.set_cells({other.keys[1]: {"Note": "theirs"}})
    assert (on_disk(corpus)[1], read_corpus(corpus.root).clips[0].speaker) == ("theirs", "Noi")


def test_keys_survive_sorting_in_a_spreadsheet(corpus):
    keys = corpus.keys
    rows, save = open_in_spreadsheet(corpus)
    rows.reverse()
    rows[0]["Note"] = "edited"
    save()
    corpus.set_cells({keys[0]: {"Note": "mine"}})
    assert (corpus.keys, on_disk(corpus)) == (keys[::-1], ["edited", "c", "b", "mine"])
    assert not corpus.take_conflicts()


def test_an_outdated_spreadsheet_does_not_undo_later_edits(corpus):
    rows, save = open_in_spreadsheet(corpus)
    corpus.add_take(sound(), {"Note": "take"})
    corpus.set_cells({corpus.keys[0]: {"Note": "mine"}})
    corpus.delete([corpus.keys[2]])
    corpus.save()
    for note in ("theirs", "again"):
        rows[1]["Note"] = note
        save()
        assert corpus.refresh()
        assert on_disk(corpus) == ["mine", note, "d", "take"]
        assert "put back" in corpus.take_conflicts()[0].message


def test_what_a_fresh_spreadsheet_undoes_stays_undone(corpus):
    for note in "efg":
        corpus.add_take(sound(), {"Note": note})
    corpus.save()
    rows, save = open_in_spreadsheet(corpus)
    del rows[4:6]
    save()
    corpus.refresh()
    assert (on_disk(corpus), corpus.take_conflicts()) == (list("abcdg"), [])


def test_one_cell_edited_on_both_sides_is_reported_and_can_be_insisted_on(corpus):
    rows, save = open_in_spreadsheet(corpus)
    corpus.set_cells({corpus.keys[0]: {"Note": "mine"}})
    rows[0]["Note"] = "theirs"
    save()
    corpus.refresh()
    (conflict,) = corpus.take_conflicts()
    assert "'mine'" in conflict.message
    assert on_disk(corpus)[0] == "theirs"
    corpus.reapply(conflict)
    assert on_disk(corpus)[0] == "mine"


def test_takes_overwritten_after_closing_are_offered_again(corpus):
    _, save = open_in_spreadsheet(corpus)
    corpus.add_take(sound(), {"Note": "take"})
    corpus.close()
    save()
    assert on_disk(corpus) == list("abcd")
    reopened = EditableCorpus.open(corpus.root)
    reopened.reapply(*reopened.take_conflicts())
    assert on_disk(corpus) == [*"abcd", "take"]


def test_edits_wait_in_the_journal_while_excel_holds_the_manifest(corpus, monkeypatch):
    def held(path, data):
        raise StorageError(f"{path}: another program has it open")

    rows, save = open_in_spreadsheet(corpus)
    with monkeypatch.context() as patch:
        patch.setattr(state, "write_atomically", held)
        corpus.add_take(sound(), {"Note": "take"})
        with pytest.raises(StorageError):
            corpus.save()
    rows[0]["Note"] = "theirs"
    save()
    assert corpus.unsaved
    assert on_disk(corpus) == ["theirs", *"bcd", "take"]
    EditableCorpus.open(corpus.root).close()
    assert [row["note"] for row in read_table(corpus.manifest).rows] == ["theirs", *"bcd", "take"]


def test_a_take_survives_a_broken_manifest(corpus):
    corpus.manifest.write_text('path\n"never closed\n')
    with pytest.raises(CorpusError, match=r"safe in audio/take\.wav"):
        corpus.add_take(sound(), {})
    assert (corpus.root / "audio/take.wav").exists()


def test_a_manifest_from_elsewhere_is_kept_before_it_is_rewritten(tmp_path):
    original = b"Room 2\n\npath;note\na.wav;x\n"
    (tmp_path / "manifest.csv").write_bytes(original)
    with EditableCorpus.open(tmp_path) as corpus:
        corpus.set_cells({corpus.keys[0]: {"speaker": "Noi"}})
    assert [path.read_bytes() for path in (tmp_path / ".tonalasr/earlier").iterdir()] == [original]


@given(st.lists(st.tuples(st.sampled_from("asdv"), st.integers(0, 9), st.text(max_size=4)), max_size=8))
def test_the_disk_follows_any_edits_and_their_undoing(tmp_path_factory, steps):
    corpus = EditableCorpus.open(tmp_path_factory.mktemp("any"), create=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(state, "_SAVED_AT_ONCE", 2)
        patch.setattr("os.fsync", lambda descriptor: None)
        corpus.add_rows([{"path": f"{i}.wav", "Note": str(i)} for i in range(9)])
        start, edits = corpus.keys, []
        for number, (action, index, note) in enumerate(steps):
            key = corpus.keys[index % len(corpus.keys)]
            if action == "a":
                edits.append(corpus.add_rows([{"path": f"new{number}.wav", "Note": note}]))
            elif action == "s":
                edits.append(corpus.set_cells({key: {"Note": note}}))
            elif action == "d":
                edits.append(corpus.delete([key]))
            else:
                corpus.save()
        assert on_disk(corpus) == [corpus.cells(key).get("Note", "") for key in corpus.keys]
        for edit in reversed(edits):
            corpus.undo(edit)
    assert (corpus.keys, on_disk(corpus)) == (start, list("012345678"))
