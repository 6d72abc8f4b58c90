"""Setting a clip's labels: a field for the spelling, and a key for each vowel, length and tone."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QPushButton, QSizePolicy, QWidget

from tonalasr.language import LANGUAGES, QUALITIES, TONES, length_of, quality_of, vowel_with
from tonalasr_gui import wording
from tonalasr_gui.label.edits import Edits
from tonalasr_gui.label.state import LabelState
from tonalasr_gui.look.fonts import scaled_font
from tonalasr_gui.translation import tr
from tonalasr_gui.widgets.basics import action, button, column, grid, key_name, row

VOWEL_KEYS = dict(zip(QUALITIES, (*"AIVUEXOCQ", "Shift+I", "Shift+V", "Shift+U"), strict=True))


class Keypad(QWidget):
    typed = Signal()

    def __init__(self, state: LabelState, edits: Edits) -> None:
        super().__init__()
        self._state, self._edits = state, edits
        self._shown: object = None
        self.spelling = QLineEdit(placeholderText=tr("Type the spelling"))
        self.spelling.setAccessibleName(tr("Spelling"))
        self.spelling.setToolTip(
            tr("A word in Thai or Lao script, or a vowel and a tone such as: aa low") + " (T)"
        )
        self.spelling.returnPressed.connect(self._enter)
        self.confirm = button(tr("Confirm"), edits.confirm, look="primary", keys="Return")
        self.vowels = {q: self._key(partial(edits.set_quality, q), keys) for q, keys in VOWEL_KEYS.items()}
        self.tones = [self._key(partial(edits.set_tone, index), str(index + 1)) for index in range(5)]
        self.lengths = {
            name: button(wording.length_word(name), partial(edits.set_length, name == "long"), keys="L")
            for name in ("short", "long")
        }
        for each in self.lengths.values():
            each.setCheckable(True)
        action(self, "", partial(edits.set_length, None), "L", ":")
        action(self, "", self._start_typing, "T", "F2")
        vowels = grid(4, 4)
        for at, each in enumerate(self.vowels.values()):
            vowels.addWidget(each, *divmod(at, 6))
        top = row((self.spelling, 1), *self.lengths.values(), self.confirm, spacing=4)
        self.setLayout(column(top, vowels, row(*self.tones, spacing=4), spacing=7))

    def refresh(self) -> None:
        clip, language = self._state.clip, self._state.language
        self.setEnabled(clip is not None)
        vowel, is_known = (clip.vowel if clip else None) or "", language in LANGUAGES
        if (shown := (self._state.current, clip and clip.text)) != self._shown:
            self._shown = shown
            self.spelling.setText(clip.text if clip else "")
        self.confirm.setEnabled(any(self._state.is_proposed(key) for key in self._state.selected[:500]))
        has_keys = is_known and not self._state.is_connected_speech  # whose tiers need the room
        for each in (*self.vowels.values(), *self.tones, *self.lengths.values()):
            each.setVisible(has_keys)
        if not is_known:
            return
        for quality, each in self.vowels.items():
            own = vowel_with(quality, length_of(vowel or "aː") == "long")
            glyph = wording.vowel_glyph(own, language)
            each.setText(own if glyph == own else f"{glyph}  {own}")
            each.setChecked(quality == quality_of(vowel))
        for name, each in self.lengths.items():
            each.setChecked(bool(vowel) and length_of(vowel) == name)
        for number, (tone, each) in enumerate(zip(TONES[language], self.tones, strict=True), 1):
            each.setText(f"{number}  {wording.tone_glyph(tone, language)}")
            each.setToolTip(f"{wording.tone_label(tone, language)} ({number})")
            each.setChecked(clip is not None and clip.tone == tone)

    def _key(self, command: Callable[[], object], keys: str) -> QPushButton:
        key = button("", command, look="key", tip=tr("Key: {key}", key=key_name(keys)))
        key.setCheckable(True)
        key.setFont(scaled_font(1.1))
        key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        key.setFixedHeight(round(1.75 * self.fontMetrics().height()))
        key.clicked.connect(self.refresh)
        action(self, "", command, keys)
        return key

    def _start_typing(self) -> None:
        self.spelling.setFocus()
        self.spelling.selectAll()

    def _enter(self) -> None:
        if self._edits.type_label(self.spelling.text()):
            self._shown = None
            self.typed.emit()
