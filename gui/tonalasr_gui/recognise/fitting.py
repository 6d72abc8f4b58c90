"""Fitting the model to one voice: a dozen prompted words, kept as a small corpus, and then adaptation."""

import time
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from tonalasr.audio.signal import Audio
from tonalasr.corpus.editing import EditableCorpus
from tonalasr.corpus.names import unused_path
from tonalasr.corpus.prompts import Prompt, builtin_prompts
from tonalasr.progress import Progress
from tonalasr.recognition.training.models import adapt
from tonalasr_gui.services import Services
from tonalasr_gui.translation import tr


class Fitting(QObject):
    changed = Signal()
    finished = Signal()

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services = services
        self.restart()
        services.models.changed.connect(self._follow_language)

    @property
    def prompt(self) -> Prompt | None:
        """What to say now; None when all have been said."""
        return self.prompts[self.index] if self.index < len(self.prompts) else None

    def restart(self) -> None:
        self._language = self._services.models.language
        self.prompts, self.index = builtin_prompts("adaptation", self._language), 0
        self._folder: Path | None = None
        self.changed.emit()

    def back(self) -> None:
        self.index = max(0, self.index - 1)
        self.changed.emit()

    def add(self, prompt: Prompt, audio: Audio) -> None:
        """Store a take of `prompt`, and move on. The last one starts the fitting."""
        if prompt is not self.prompt:
            return
        name = f"{self._language}-{time.strftime('%Y-%m-%d')}"
        folder = self._folder = self._folder or unused_path(
            self._services.settings.data_folder / "voices", name, ""
        )
        values, index = {**prompt.cells(), "speaker": "me", "language": self._language}, self.index

        def store() -> None:
            with EditableCorpus.open(folder, create=True) as corpus:
                earlier = (key for key in corpus.keys if corpus.cells(key).get("text") == prompt.text)
                corpus.add_take(audio, values, replacing=next(earlier, None))

        def stored(_: None) -> None:
            if self.prompt is None and index == len(self.prompts) - 1:
                self.fit()

        def failed(error: BaseException) -> None:
            self._services.notices.failed(tr("The take could not be saved."), error)
            self.index = min(self.index, index)
            self.changed.emit()

        self.index += 1
        self._services.tasks.run("disk", store, stored, failed)
        self.changed.emit()

    def fit(self) -> None:
        if (folder := self._folder) is None:
            return
        models, language = self._services.models, self._language
        name, path = models.name, models.free_path(f"{tr('My voice')}-{folder.name}")

        def work(progress: Progress) -> tuple[str, ...]:
            model = adapt(folder, models.load(name, language), progress=progress)
            model.save(path)
            return model.skipped

        def done(skipped: tuple[str, ...]) -> None:
            models.use(str(path))
            self._services.notices.done(tr("The model is fitted to your voice, and is now in use."), skipped)
            self.restart()
            self.finished.emit()

        self._services.job.start(tr("Fit to my voice"), work, done, tr("The model could not be fitted."))

    def _follow_language(self) -> None:
        if self._language != self._services.models.language:
            self.restart()
