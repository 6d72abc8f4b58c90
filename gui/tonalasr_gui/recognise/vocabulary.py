"""The word list that recognition is held to: at most one for each language, until the app closes."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from tonalasr_gui.services import Services
from tonalasr_gui.translation import tr

if TYPE_CHECKING:
    from tonalasr.recognition.decoding.word_list import WordList

_TOPIC = "word list"


class Vocabulary(QObject):
    changed = Signal()

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services = services
        self._lists: dict[str, tuple[Path, WordList]] = {}
        self._asked: dict[str, Path] = {}
        services.pronunciations.changed.connect(self._read_again)

    @property
    def name(self) -> str:
        found = self._lists.get(self._services.models.language)
        return found[0].name if found else ""

    @property
    def words(self) -> "WordList | None":
        found = self._lists.get(self._services.models.language)
        return found[1] if found else None

    def use(self, path: Path, language: str = "") -> None:
        """A list that cannot be read changes nothing, but is tried again with new pronunciations."""
        services = self._services
        language, pronunciations = language or services.models.language, services.pronunciations.path
        self._asked[language] = path

        def read() -> "WordList":
            from tonalasr.recognition.decoding.word_list import read_word_list

            return read_word_list(path, language, pronunciations=pronunciations)

        def opened(words: "WordList") -> None:
            self._lists[language] = path, words
            text = tr("From now on, only the words in {name} are heard.", name=path.name)
            services.notices.tell("info", text, topic=_TOPIC)
            self.changed.emit()

        def failed(error: BaseException) -> None:
            services.notices.failed(tr("The word list could not be read."), error, topic=_TOPIC)

        services.tasks.run("hear", read, opened, failed, replacing=f"{_TOPIC} {language}")

    def clear(self) -> None:
        language = self._services.models.language
        self._services.tasks.drop(f"{_TOPIC} {language}")
        self._lists.pop(language, None)
        self._asked.pop(language, None)
        self._services.notices.clear(_TOPIC)
        self.changed.emit()

    def tell_unused(self) -> None:
        text = tr("This model hears one syllable at a time, so the word list is not used.")
        self._services.notices.tell("warning", text, topic=_TOPIC)

    def _read_again(self) -> None:
        for language, path in list(self._asked.items()):
            self.use(path, language)
