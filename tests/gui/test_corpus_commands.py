import pytest
from PySide6.QtWidgets import QListWidget

from tonalasr.corpus import read_corpus, write_table
from tonalasr.corpus.editing import EditableCorpus
from tonalasr_gui.widgets.choices import Choice


@pytest.mark.parametrize("kind", ["textgrid", "kaldi"])
def test_an_export_comes_back_through_import_as_one_undoable_step(app, corpus, answer, tmp_path, kind):
    app.open(corpus)
    answer(tmp_path, then=lambda form: form.findChild(Choice).pick(kind))
    app.keys("Ctrl+E")
    assert f"vowels-{kind}: 36" in app.told
    answer("copy", tmp_path)
    app.keys("Ctrl+N")
    answer(tmp_path / f"vowels-{kind}")
    app.keys("Ctrl+I")

    def labels(folder):
        return sorted((clip.speaker, clip.vowel, clip.tone) for clip in read_corpus(folder).clips)

    assert labels(tmp_path / "copy") == labels(corpus)
    assert app.shell.page.count.text() == "Clips: 36 of 36"
    app.keys("Ctrl+Z")
    assert labels(tmp_path / "copy") == []


def test_what_cannot_be_opened_or_imported_is_named_and_changes_nothing(app, corpus, answer, tmp_path):
    page = app.open(corpus)
    (tmp_path / "other.csv").write_text("name,age\nNoi,3\n")
    app.shell.open_paths([tmp_path / "other.csv"])
    answer(tmp_path / "nowhere")
    app.keys("Ctrl+I")
    assert "other.csv" in app.told
    assert "nowhere: there is no such file" in app.told
    assert page.count.text() == "Clips: 36 of 36"


def test_a_finding_of_the_check_leads_to_its_clip(app, corpus, answer):
    page = app.open(corpus)
    (corpus / "Dao" / "03.wav").unlink()
    found = []
    answer(then=lambda form: found.append(form.findChild(QListWidget).item(0).text()))
    app.work.transfers.check()
    app.settle()
    assert "Dao/03.wav: there is no such file" in found[0]
    assert page.count.text() == "Clips: 1 of 36"
    assert app.work.label.clip.path == corpus / "Dao" / "03.wav"


def test_two_windows_merge_their_edits_and_never_overwrite_silently(launch, corpus):
    first, second = launch(), launch()
    for each in (first, second):
        each.open(corpus)
        each.work.document.stop()  # so that only an edit makes it look at the disk
    second.work.label.step(1)
    for each, quality in ((first, "e"), (second, "o")):
        each.work.edits.set_quality(quality)
        each.settle()
    assert [clip.vowel for clip in read_corpus(corpus).clips[:2]] == ["eː", "oː"]
    first.work.label.step(1)
    first.work.edits.set_quality("u")
    first.settle()
    assert "has been changed to 'oː' meanwhile" in first.told
    assert first.work.label.clip.vowel == read_corpus(corpus).clips[1].vowel == "oː"


def test_an_undo_that_would_overwrite_someone_elses_edit_is_refused(app, corpus):
    app.open(corpus)
    app.keys("E")
    with EditableCorpus.open(corpus) as other:
        other.set_cells({other.keys[0]: {"vowel": "o"}})
    app.keys("Ctrl+Z")
    assert "meanwhile" in app.told
    assert read_corpus(corpus).clips[0].vowel == "o"


def test_a_spreadsheets_clashing_save_is_told_and_can_be_overruled(app, corpus, rows):
    app.open(corpus)
    app.keys("E")
    stale = rows(corpus)
    app.keys("O")
    stale[0]["vowel"] = "uː"
    write_table(corpus / "manifest.csv", list(stale[0]), stale)
    app.work.document.refresh()
    app.settle()
    assert "also changed elsewhere" in app.told
    assert app.work.label.clip.vowel == "uː"
    app.press("Keep my version")
    assert rows(corpus)[0]["vowel"] == "oː"


def test_a_plain_folder_becomes_a_corpus_without_copies(app, corpus, answer, monkeypatch, rows):
    monkeypatch.setattr("tonalasr_gui.widgets.dialogs.ask_folder", lambda *_: corpus / "Noi")
    answer()
    app.keys("Ctrl+Shift+O")
    assert [row["path"] for row in rows(corpus / "Noi")] == [f"{number:02}.wav" for number in range(12)]
    assert app.shell.page.count.text() == "Clips: 12 of 12"
