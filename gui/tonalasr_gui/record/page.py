"""The Record page."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QLayout, QListView, QProgressBar, QWidget

from tonalasr.corpus.prompts import PROMPT_LISTS
from tonalasr.corpus.takes import earlier_takes
from tonalasr.language import LANGUAGES
from tonalasr_gui import wording
from tonalasr_gui.corpus.earlier_takes import ask_for_earlier_take
from tonalasr_gui.corpus.speaker_form import ask_about_speaker
from tonalasr_gui.look.fonts import scaled_font, word_font
from tonalasr_gui.record.arrangement import ask_for_arrangement
from tonalasr_gui.record.prompt_list import PromptList
from tonalasr_gui.translation import tr
from tonalasr_gui.widgets import dialogs
from tonalasr_gui.widgets.basics import CENTRE, Line, button, card, column, field, label, row, set_tone
from tonalasr_gui.widgets.choices import Choice
from tonalasr_gui.widgets.keys import HeldKey
from tonalasr_gui.widgets.meters import LevelMeter
from tonalasr_gui.widgets.page import CorpusPage
from tonalasr_gui.widgets.signal_view import SignalView
from tonalasr_gui.workspace import Workspace

_OWN = "\0own"


class RecordPage(CorpusPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._state, self._script = workspace, workspace.record, workspace.record.script
        self._microphone, self._space = workspace.microphone, HeldKey(self, self._toggle)
        middle = column((self._stage(), 5), (self._last_take(), 2), spacing=10)
        body = column(self._setup(), (row((middle, 1), self._list(), spacing=10), 1), spacing=10)
        purpose = tr("Record speakers as they read a list of prompts.")
        self.arrange_with_corpus(workspace, tr("Record"), "microphone", purpose, body)
        self._state.changed.connect(self.refresh)
        self._script.replaced.connect(self._start_meter)
        self._microphone.devices.changed.connect(self._list_microphones)
        self.refresh()

    def _setup(self) -> QLayout:
        script = self._script
        self.speakers = Choice(tr("Speaker"), script.choose_speaker, letters=8)
        self.add_speaker = button("", lambda: self._edit_speaker(""), picture="plus", tip=tr("Add a speaker"))
        self.consent = button(tr("Details") + "…", lambda: self._edit_speaker(script.speaker))
        self.languages = Choice(
            tr("Language"), lambda code: script.choose_list(script.source, code), letters=5
        )
        self.lists = Choice(tr("Prompts"), self._choose_list)
        self.order = button(tr("Order and carrier") + "…", self._arrange)
        self.microphones = Choice(tr("Microphone"), self._microphone.choose)
        return row(
            (field(tr("Speaker"), row((self.speakers, 1), self.add_speaker, self.consent, spacing=6)), 4),
            field(tr("Language"), self.languages),
            (field(tr("Prompts"), row((self.lists, 1), self.order, spacing=6)), 5),
            (field(tr("Microphone"), self.microphones), 3),
            spacing=14,
        )

    def _stage(self) -> QWidget:
        state = self._state
        self.word, self.sounds, self.status = label(wrap=True), Line("muted", 1.2), Line(scale=1.1)
        self.word.setMinimumSize(100, 60)
        for each in (self.word, self.sounds, self.status):
            each.setAlignment(CENTRE)
        self.start = button("", self._toggle, look="primary", keys="Space", tip=tr("Start or stop"))
        self.start.setCheckable(True)
        self.start.setMinimumWidth(170)
        self.retake = button(tr("Retake"), state.retake, keys="Backspace")
        self.automatic = QCheckBox(tr("Stop and advance automatically"))
        self.automatic.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.automatic.clicked.connect(state.set_automatic)
        back = button("", lambda: self._step(-1), picture="left", tip=tr("Previous"), keys="Left")
        on = button("", lambda: self._step(1), picture="right", tip=tr("Next"), keys="Right")
        controls = row(None, back, self.start, self.retake, on, None)
        top = row(self.automatic, None, LevelMeter(self._microphone))
        return card(column(top, (self.word, 1), self.sounds, self.status, controls, spacing=6, margin=14))

    def _last_take(self) -> QWidget:
        self.signal, self.verdict = SignalView(self._state.viewport, ("wave",)), Line()
        self.signal.setMinimumHeight(70)
        self.play = button(
            "", self._state.viewport.play, look="flat", picture="play", tip=tr("Play"), keys="Return"
        )
        self.rescue = button(tr("Save elsewhere…"), self._rescue)
        self._state.viewport.drawn.connect(self._show_take)
        self.earlier = button(tr("Earlier takes") + "…", self._ask_earlier, look="flat")
        heading = row((self.verdict, 1), self.rescue, self.earlier, self.play)
        policy = self.signal.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.signal.setSizePolicy(policy)
        return card(column(heading, (self.signal, 1), spacing=0, margin=10))

    def _list(self) -> QWidget:
        self.count, self._bar = label(tone="muted"), QProgressBar(textVisible=False)
        self._model = PromptList(self._script, self)
        self.prompts = QListView(uniformItemSizes=True)
        self.prompts.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.prompts.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.prompts.setFont(scaled_font(1.25))
        self.prompts.setIconSize(QSize(18, 18))
        self.prompts.setModel(self._model)
        self.prompts.clicked.connect(lambda index: self._state.go_to(index.row()))
        frame = card(column(self.count, self._bar, (self.prompts, 1), margin=12))
        frame.setFixedWidth(210)
        return frame

    def refresh(self) -> None:
        state, script, prompt = self._state, self._script, self._script.prompt
        speakers = {name: name for name in self.document.speakers}
        self.speakers.offer(speakers if script.speaker else {"": "–", **speakers}, script.speaker)
        self.consent.setEnabled(bool(script.speaker))
        self.languages.offer({code: wording.language_name(code) for code in LANGUAGES}, script.language)
        lists = {name: wording.prompt_list_name(name) for name in PROMPT_LISTS}
        lists.setdefault(script.source, Path(script.source).name)
        self.lists.offer({**lists, _OWN: tr("A table of your own…")}, script.source)
        for control in (
            self.speakers,
            self.add_speaker,
            self.languages,
            self.lists,
            self.order,
            self.microphones,
        ):
            control.setEnabled(not state.is_running)
        text = wording.readable(prompt.text) if prompt else ""
        self.word.setFont(word_font(7 if len(text) < 9 else 3 if len(text) < 30 else 1.6, script.language))
        self.word.setText(text)
        self.sounds.setText(wording.described(prompt.syllable, script.language) if prompt else "")
        self.automatic.setChecked(state.automatic)
        self.start.setChecked(state.is_running)
        running = tr("Pause") if state.automatic else tr("Stop")
        self.start.setText(
            running if state.is_running else tr("Start recording") if script.speaker else tr("Add a speaker")
        )
        self.retake.setEnabled(bool(script.speaker))
        self._show_progress()
        self._show_take()

    def _show_progress(self) -> None:
        state, script, recorded = self._state, self._script, self._script.recorded
        if not script.speaker:
            text, tone = tr("Add or choose a speaker to begin."), "muted"
        elif state.is_running:
            text, tone = (tr("Recording…"), "error") if state.is_taking else (tr("Listening…"), "accent")
        elif script.prompts and recorded == len(script.prompts):
            text, tone = tr("Every prompt is recorded."), "good"
        else:
            text, tone = tr("Press the space bar, then read the prompt aloud."), "muted"
        self.status.setText(text)
        set_tone(self.status, tone)
        self.count.setText(tr("Recorded: {done} of {count}", done=recorded, count=len(script.prompts)))
        self._bar.setMaximum(max(1, len(script.prompts)))
        self._bar.setValue(recorded)
        self._model.refresh()
        self.prompts.setCurrentIndex(self._model.index(script.index))
        self.prompts.viewport().update()

    def _show_take(self) -> None:
        take, has_audio = self._state.last, self._state.viewport.audio is not None
        self.play.setEnabled(has_audio)
        self.signal.setVisible(has_audio)
        self.rescue.setVisible(bool(self._state.unsaved))
        clip = self.document.clips.get(self._state.shown_key or 0)
        self.earlier.setVisible(bool(clip and earlier_takes(clip.extra)))
        if take is None:
            text, tone = tr("This prompt's take") if has_audio else tr("The sound appears here."), "muted"
        elif take in self._state.unsaved:
            text, tone = tr("The take could not be saved."), "error"
        elif take.is_the_prompt is False:
            text, tone = tr("That does not sound like the prompt. Say it again, or go on."), "warning"
        elif take.faults or take.cut_short:
            advice = (
                [tr("The take was cut short.")]
                if take.cut_short
                else map(wording.fault_advice, take.faults[:2])
            )
            text, tone = (
                " ".join([*advice, "" if take.is_usable else tr("Say it again, or go on.")]),
                "warning",
            )
        else:
            text, tone = (tr("A good take."), "good") if take.is_the_prompt else ("…", "muted")
        self.verdict.setText(f"{wording.readable(str(take.values['text']))}  –  {text}" if take else text)
        set_tone(self.verdict, tone)

    def _list_microphones(self) -> None:
        options = {"": tr("The system's default"), **self._microphone.devices.inputs()}
        self.microphones.offer(options, self._microphone.chosen)

    def _toggle(self) -> None:
        if self._script.speaker:
            self._state.toggle()
        else:
            self._edit_speaker("")
        self.refresh()

    def _step(self, by: int) -> None:
        self._state.go_to(self._script.index + by)

    def _edit_speaker(self, speaker: str) -> None:
        ask_about_speaker(self, self.document, speaker, self._script.choose_speaker)
        self.setFocus()

    def _arrange(self) -> None:
        script = self._script
        if arrangement := ask_for_arrangement(self, script.arrangement, script.language):
            script.choose_list(script.source, script.language, arrangement)
        self.setFocus()

    def _choose_list(self, source: str) -> None:
        if source == _OWN:
            self.refresh()
            kinds = dialogs.file_filter(tr("A table (CSV or Excel)"), ".csv", ".tsv", ".txt", ".xlsx")
            source = str(dialogs.ask_file(self, self._workspace.settings, tr("Prompts"), kinds) or "")
        if source:
            self._script.choose_list(source, self._script.language)

    def _ask_earlier(self) -> None:
        if (key := self._state.shown_key) is not None:
            self._state.show_stored_take()
            ask_for_earlier_take(self, self._workspace, key)

    def _rescue(self) -> None:
        if folder := dialogs.ask_folder(self, self._workspace.settings, tr("Save elsewhere…")):
            self._state.rescue(folder)

    def showEvent(self, event: QShowEvent) -> None:
        self._list_microphones()
        self._start_meter()

    def _start_meter(self) -> None:
        """So that the level can be set before the first take."""
        if self.isVisible() and self._script.speaker:
            self._microphone.open()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key
        commands = {
            key.Key_Space: lambda: self._space.press(event),
            key.Key_Backspace: self._state.retake,
            key.Key_Escape: self._state.stop,
            **dict.fromkeys((key.Key_Return, key.Key_Enter), self._state.viewport.play),
            **dict.fromkeys((key.Key_Left, key.Key_Up), lambda: self._step(-1)),
            **dict.fromkeys((key.Key_Right, key.Key_Down), lambda: self._step(1)),
        }
        command = commands.get(key(event.key())) if self.document.manifest else None
        if command is None:
            super().keyPressEvent(event)
        else:
            command()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._space.release(event)
