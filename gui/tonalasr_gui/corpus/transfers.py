"""Long work on the open corpus as a whole: adding audio, importing, exporting and checking."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from tonalasr.audio.files import find_audio, read_audio
from tonalasr.corpus.checking import check_corpus
from tonalasr.corpus.editing import Edit, EditableCorpus
from tonalasr.corpus.exporting import Exported, export_corpus
from tonalasr.corpus.importing import Imported, import_corpus
from tonalasr.corpus.manifest import MANIFEST_NAME, read_manifest
from tonalasr.corpus.store.rows import Change
from tonalasr.corpus.synthetic import synthesize_corpus
from tonalasr.errors import AudioError
from tonalasr.progress import Progress, tracked
from tonalasr_gui.corpus.document import Document
from tonalasr_gui.job import Job
from tonalasr_gui.notices import Notices
from tonalasr_gui.settings import Settings
from tonalasr_gui.translation import marked, tr


@dataclass(frozen=True)
class ImportChoices:
    source: Path
    format: str | None = None
    language: str = ""
    speaker: str = ""
    tier: str | None = None
    pattern: str | None = None


class Transfers(QObject):
    added = Signal(object)
    """With the `Edit`, once its rows are in the document."""
    checked = Signal(object, object)
    """With the `Report`, and the keys of the rows by their numbers."""

    def __init__(self, document: Document, job: Job, settings: Settings, notices: Notices) -> None:
        super().__init__()
        self._document, self._job, self._settings, self._notices = document, job, settings, notices

    def open_example(self, language: str) -> None:
        """A synthetic corpus among the app's own files, made on first use."""
        folder = self._settings.data_folder / f"synthetic-{language}"

        def make(progress: Progress) -> Path:
            if (folder / MANIFEST_NAME).exists():
                return folder
            return synthesize_corpus(folder, language, progress=progress)

        self._job.start(
            tr("Example corpus"), make, self._document.open, tr("The corpus could not be opened.")
        )

    def add_audio(self, paths: Sequence[Path], language: str, speaker: str = "") -> None:
        """Add files, and the recordings in folders. One that cannot be read does not stop the rest."""

        def add(corpus: EditableCorpus, progress: Progress, problems: list[str]) -> Edit:
            found = [file for path in paths for file in (find_audio(path) if path.is_dir() else [path])]
            readable = []
            for path in tracked(found, "Checking recordings", progress):
                try:
                    read_audio(path, end_s=0.1)
                    readable.append(path)
                except AudioError as error:
                    problems.append(str(error))
            return corpus.add_files(readable, {"language": language, "speaker": speaker}, progress=progress)

        self._add(marked("Add audio"), add)

    def import_from(self, choices: ImportChoices) -> None:
        warnings: list[str] = []

        def add(corpus: EditableCorpus, progress: Progress, problems: list[str]) -> Edit:
            corpus.refresh()
            before = set(corpus.keys)
            imported: Imported = import_corpus(
                choices.source,
                corpus.manifest,
                format=choices.format,
                language=choices.language,
                speaker=choices.speaker,
                tier=choices.tier,
                pattern=choices.pattern,
                progress=progress,
            )
            problems += imported.problems
            warnings.extend(imported.warnings)
            corpus.refresh()
            rows = enumerate(corpus.keys)
            return Edit({key: Change(None, corpus.cells(key), at) for at, key in rows if key not in before})

        self._add(marked("Import"), add, warnings)

    def export_to(self, destination: Path, format: str) -> None:
        if (manifest := self._document.manifest) is None:
            return

        def tell(exported: Exported) -> None:
            text = tr("Clips exported to {path}: {count}.", path=exported.path, count=exported.clips)
            self._notices.done(text, exported.problems)

        self._job.start(
            tr("Export"),
            lambda progress: export_corpus(manifest, destination, format, progress=progress),
            tell,
            tr("The corpus could not be exported."),
        )

    def check(self) -> None:
        if (manifest := self._document.manifest) is None:
            return
        keys = list(self._document.clips)

        def run(progress: Progress) -> tuple[object, dict[int, int]]:
            numbers = read_manifest(manifest).numbers
            return check_corpus(manifest, progress=progress), dict(zip(numbers, keys, strict=False))

        failure = tr("The corpus could not be opened.")
        self._job.start(tr("Check the corpus"), run, lambda found: self.checked.emit(*found), failure)

    def _add(
        self,
        title: str,
        add: Callable[[EditableCorpus, Progress, list[str]], Edit],
        warnings: Sequence[str] = (),
    ) -> None:
        if (editor := self._document.editor) is None:
            return
        problems: list[str] = []

        def tell(edit: Edit | None) -> None:
            self._document.refresh(lambda _: self.added.emit(edit))
            text = tr("Clips added: {count}.", count=len(edit.keys) if edit else 0)
            self._notices.done(text, problems, warnings=warnings)

        self._job.start(
            tr(title),
            lambda progress: editor.edit(title, lambda corpus: add(corpus, progress, problems)),
            tell,
            tr("Nothing was added."),
            lane="disk",
        )
