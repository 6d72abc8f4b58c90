"""The target of a practice, and how the last try at it went."""

from PySide6.QtCore import QObject, Signal

from tonalasr.corpus.prompts import Prompt, builtin_prompts
from tonalasr.errors import SpellingError
from tonalasr.language import language_of, pronounce
from tonalasr.practice import Difference, differences
from tonalasr.recognition.result import Result
from tonalasr_gui.services import Services
from tonalasr_gui.translation import tr

PRACTICE_LISTS = ("tones", "vowels", "adaptation")


class Practice(QObject):
    changed = Signal()

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services = services
        self.right = self.tries = 0
        self.verdict: tuple[Difference, ...] | None = None
        self.use_list(services.settings.choice("practice", PRACTICE_LISTS))
        services.models.changed.connect(self._follow_language)

    def use_list(self, name: str) -> None:
        self.list_name, self._language = name, self._services.models.language
        self._services.settings.set("practice", name)
        self._prompts, self._index = builtin_prompts(name, self._language), 0
        self.step(0)

    def step(self, by: int) -> None:
        self._index = (self._index + by) % len(self._prompts)
        self._aim_at(self._prompts[self._index])

    def use_word(self, text: str) -> bool:
        """Practise a word of the user's own, in whichever of the two languages it is written."""
        try:
            target = Prompt(text.strip(), pronounce(text, language_of(text) or self._language))
        except SpellingError as error:
            self._services.notices.failed(tr("That spelling could not be read."), error, topic="spelling")
            return False
        self._services.notices.clear("spelling")
        if (language := language_of(text)) and language != self._language:
            self._services.models.set_language(language)
        self._aim_at(target)
        return True

    def judge(self, target: Prompt, result: Result) -> None:
        if target is self.target and target.syllable:
            self.verdict = differences(target.syllable, result)
            self.tries += self.verdict is not None
            self.right += self.verdict == ()
            self.changed.emit()

    def _aim_at(self, target: Prompt) -> None:
        self.target = target
        self.verdict = None
        self.changed.emit()

    def _follow_language(self) -> None:
        if self._language != self._services.models.language:
            self.use_list(self.list_name)
