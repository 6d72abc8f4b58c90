"""The strip above the answer that says what to say, for fitting."""

from PySide6.QtWidgets import QFrame, QLabel, QProgressBar

from tonalasr.corpus.prompts import Prompt
from tonalasr_gui import wording
from tonalasr_gui.look.fonts import word_font
from tonalasr_gui.translation import tr
from tonalasr_gui.widgets.basics import CENTRE, Line, button, column, label, row, set_tone
from tonalasr_gui.workspace import Workspace

_LARGE = 2.6


class FitStrip(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.setProperty("look", "info")
        self._state, self._models, self._shown = workspace.recognise, workspace.models, Prompt("")
        self.word: QLabel = label(scale=_LARGE)
        self.word.setAlignment(CENTRE)
        self.word.setMinimumWidth(104)
        self.word.setFixedHeight(round(self.word.font().pointSizeF() * 2.8))
        self.sounds, self.message = Line("muted"), Line(scale=1.1)
        self.listen = button("", self._say, picture="play", tip=tr("Hear it in a synthetic voice"))
        self._job, fitting = workspace.job, self._state.fitting
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedWidth(140)
        self.fit = button(tr("Fit to my voice"), fitting.fit, look="primary")
        self._back = button("", fitting.back, picture="left", tip=tr("Previous"), keys="Left")
        self.skip = button(tr("Skip"), fitting.skip)
        controls = self._bar, self.fit, self.skip, self._back, button(tr("Start again"), fitting.restart)
        texts = column(None, self.message, self.sounds, None, spacing=0)
        layout = row(self.word, self.listen, (texts, 1), *controls, spacing=10)
        layout.setContentsMargins(10, 2, 12, 2)
        self.setLayout(layout)

    def show_prompt(self, prompt: Prompt) -> None:
        self._shown = prompt
        self.word.setFont(word_font(_LARGE, self._models.language))
        self.word.setText(wording.readable(prompt.text))
        self.sounds.setText(wording.described(prompt.syllable, self._models.language))
        self.listen.setVisible(prompt.syllable is not None)

    def _say(self) -> None:
        if self._shown.syllable:
            self._state.say(self._shown.syllable)

    def refresh(self) -> None:
        fitting = self._state.fitting
        self.show_prompt(fitting.prompt or Prompt("✓"))
        self._bar.setMaximum(len(fitting.prompts))
        self._bar.setValue(fitting.index)
        self._back.setEnabled(fitting.index > 0)
        self.fit.setVisible(fitting.prompt is None and not self._job.is_running)
        asking = tr(
            "Say this word ({number} of {count}).", number=fitting.index + 1, count=len(fitting.prompts)
        )
        is_refused = fitting.prompt is not None and fitting.refused is fitting.prompt
        self.skip.setVisible(is_refused)
        set_tone(self.message, "warning" if is_refused else "")
        asking = tr("That sounded like another word. Say it again.") if is_refused else asking
        self.message.setText(asking if fitting.prompt else tr("Every prompt is recorded."))
