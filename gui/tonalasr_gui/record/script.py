"""The list being read, and which of its prompts the speaker has recorded, as the corpus itself tells."""

import json
from collections import Counter, defaultdict
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from tonalasr.corpus import Clip
from tonalasr.corpus.prompts import PROMPT_LISTS, Prompt, arranged, builtin_prompts, read_prompts
from tonalasr.corpus.takes import TAKE_FAULTS, spoiling_faults
from tonalasr.language import LANGUAGES, language_of
from tonalasr_gui.record.arrangement import Arrangement
from tonalasr_gui.services import Services
from tonalasr_gui.translation import tr


class Script(QObject):
    changed = Signal()
    replaced = Signal()
    """The corpus, the speaker or the list is another one."""

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services, self._document = services, services.document
        self.speaker, self.language, self.source = "", services.models.language, PROMPT_LISTS[0]
        self.prompts: list[Prompt] = []
        self.occurrences: list[int] = []
        self.index, self.arrangement = 0, Arrangement()
        self._keys: dict[str, list[int]] = {}
        self._document.opened.connect(self._resume)
        self._document.changed.connect(self._recount)

    @property
    def prompt(self) -> Prompt | None:
        return self.prompts[self.index] if self.prompts else None

    @property
    def recorded(self) -> int:
        return sum(map(self.is_done, range(len(self.prompts))))

    def key_of(self, index: int) -> int | None:
        if index >= len(self.prompts):
            return None
        keys, occurrence = self._keys.get(self.prompts[index].text, []), self.occurrences[index]
        return keys[occurrence] if occurrence < len(keys) else None

    def clip_of(self, index: int) -> Clip | None:
        return None if (key := self.key_of(index)) is None else self._document.clips.get(key)

    def faults_of(self, index: int) -> list[str]:
        clip = self.clip_of(index)
        return clip.extra.get(TAKE_FAULTS, "").split() if clip else []

    def is_done(self, index: int) -> bool:
        return (clip := self.clip_of(index)) is not None and not spoiling_faults(clip.extra)

    def turn_to(self, index: int) -> None:
        self.index = max(0, min(index, len(self.prompts) - 1))
        self.changed.emit()

    def advance(self) -> bool:
        """Turn to the next prompt that has no whole take, and say whether there was one."""
        later = (index % len(self.prompts) for index in range(self.index + 1, self.index + len(self.prompts)))
        index = next((index for index in later if not self.is_done(index)), None)
        self.turn_to(self.index if index is None else index)
        return index is not None

    def choose_speaker(self, name: str) -> None:
        self.speaker = name
        if self.arrangement.seed is None:
            self._begin()
        else:
            self.choose_list(self.source, self.language)

    def choose_list(self, source: str, language: str, arrangement: Arrangement | None = None) -> None:
        """A built-in list by name, or a table's path. A table's own script tells its language."""
        order, speaker = arrangement or self.arrangement, self.speaker

        def read() -> tuple[list[Prompt], str]:
            if source in PROMPT_LISTS:
                prompts, own = builtin_prompts(source, language), language
            else:
                prompts = read_prompts(Path(source), language)
                own = language_of(prompts[0].text) or language
                prompts = prompts if own == language else read_prompts(Path(source), own)
            seed = None if order.seed is None else f"{order.seed} {speaker}"
            return arranged(prompts, own, repeats=order.repeats, seed=seed, carrier=order.carrier), own

        def use(found: tuple[list[Prompt], str]) -> None:
            self._services.microphone.release()
            self.source, (self.prompts, self.language), self.index, self.arrangement = source, found, 0, order
            seen, self.occurrences = Counter[str](), []
            for prompt in self.prompts:
                self.occurrences.append(seen[prompt.text])
                seen[prompt.text] += 1
            self._begin()

        def failed(error: BaseException) -> None:
            self._services.notices.failed(tr("The prompt list could not be read."), error)
            if not self.prompts and source not in PROMPT_LISTS:
                self.choose_list(PROMPT_LISTS[0], language)
            self.changed.emit()

        self._services.tasks.run("table", read, use, failed, replacing="prompts")

    def _begin(self) -> None:
        self._services.settings.set(self._setting, json.dumps([self.speaker, self.language, self.source]))
        self._services.settings.set(f"arranged-{self._setting}", json.dumps(self.arrangement))
        self._recount()
        self.index = next((index for index in range(len(self.prompts)) if not self.is_done(index)), 0)
        self.replaced.emit()

    def _resume(self) -> None:
        try:
            speaker, language, source = map(str, json.loads(self._services.settings.text(self._setting)))
        except (ValueError, TypeError):
            first = next(iter(self._document.clips.values()), None)
            speaker, language, source = "", first.language if first else "", PROMPT_LISTS[0]
        self.speaker, self.prompts, self.index = speaker if speaker in self._document.speakers else "", [], 0
        self.arrangement = Arrangement.restored(self._services.settings.text(f"arranged-{self._setting}"))
        self.replaced.emit()
        self.choose_list(source, language if language in LANGUAGES else self._services.models.language)

    def _recount(self, _: object = None) -> None:
        self._keys = defaultdict(list)
        for key, clip in self._document.clips.items() if self.speaker else ():
            if clip.speaker == self.speaker:
                self._keys[clip.text].append(key)
        self.changed.emit()

    @property
    def _setting(self) -> str:
        return "script/" + str(self._document.manifest).encode(errors="replace").hex()
