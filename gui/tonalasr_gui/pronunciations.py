"""The user's pronunciation list, which word lists and the aligner share."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from tonalasr.language import LANGUAGES
from tonalasr_gui.notices import Notices
from tonalasr_gui.settings import Settings
from tonalasr_gui.tasks import Tasks
from tonalasr_gui.translation import tr

_NAME = "pronunciations"


class PronunciationList(QObject):
    """Only the file's name is kept. Each use reads it again, so that it can be edited meanwhile."""

    changed = Signal()

    def __init__(self, settings: Settings, tasks: Tasks, notices: Notices) -> None:
        super().__init__()
        self._settings, self._tasks, self._notices = settings, tasks, notices

    @property
    def path(self) -> Path | None:
        return Path(name) if (name := self._settings.text(_NAME)) else None

    def use(self, path: Path) -> None:
        """A list that cannot be read changes nothing."""

        def count() -> int:
            from tonalasr.corpus.pronunciations import read_pronunciations

            return len({word for language in LANGUAGES for word in read_pronunciations(path, language)})

        def opened(words: int) -> None:
            text = tr("Words with a pronunciation in {name}: {count}.", name=path.name, count=words)
            self._notices.tell("info", text, topic=_NAME)
            self._set(str(path.absolute()))

        def failed(error: BaseException) -> None:
            self._notices.failed(tr("The pronunciation list could not be read."), error, topic=_NAME)

        self._tasks.run("table", count, opened, failed)

    def clear(self) -> None:
        self._notices.clear(_NAME)
        self._set("")

    def _set(self, name: str) -> None:
        self._settings.set(_NAME, name)
        self.changed.emit()
