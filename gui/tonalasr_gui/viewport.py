"""A recording, the stretch of it that is in view, and its picture. Times count from the start of the file."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Signal

from tonalasr.audio.signal import Audio
from tonalasr.features.picture import Picture, picture_of
from tonalasr.features.voice import VoiceSettings
from tonalasr_gui.sound.player import Player
from tonalasr_gui.tasks import Tasks

Span = tuple[float, float]

_NARROWEST_S = 0.02


class Viewport(QObject):
    changed = Signal()
    drawn = Signal()
    clicked = Signal(float)

    def __init__(self, tasks: Tasks, player: Player) -> None:
        super().__init__()
        self._tasks, self.player, self._name = tasks, player, f"picture {id(self)}"
        self.audio: Audio | None = None
        self.offset_s = 0.0
        self.picture: Picture | None = None
        self.window: Span = (0.0, 1.0)
        self.selection: Span | None = None
        self.vowel: Span | None = None
        self.bounds: Span | None = None
        self.others: Sequence[Span] = ()
        """Every vowel of a phrase, in time order."""
        self.voice: VoiceSettings | None = None
        """With these, formants are drawn too."""

    @property
    def extent(self) -> Span:
        duration_s = self.audio.duration_s if self.audio else 1.0
        return self.offset_s, self.offset_s + max(duration_s, _NARROWEST_S)

    def show(self, audio: Audio | None, offset_s: float = 0.0, window: Span | None = None) -> None:
        self.audio, self.offset_s = audio, offset_s
        self.picture = self.selection = self.vowel = self.bounds = None
        self.others = ()
        self.drawn.emit()
        self.look_at(*(window or self.extent))

    def mark(self, vowel: Span | None, bounds: Span | None = None) -> None:
        self.vowel, self.bounds = vowel, bounds
        self.changed.emit()

    def select(self, span: Span | None) -> None:
        if span is not None and self.audio is not None:
            first, last = sorted(min(max(time_s, self.extent[0]), self.extent[1]) for time_s in span)
            span = (first, last) if last - first > 0.002 else None
        self.selection = span if self.audio else None
        self.changed.emit()

    def click(self, time_s: float) -> None:
        self.select(None)
        self.clicked.emit(time_s)

    def look_at(self, start_s: float, end_s: float) -> None:
        first, last = self.extent
        width = min(max(end_s - start_s, _NARROWEST_S), last - first)
        start_s = max(first, min(start_s, last - width))
        self.window = (start_s, start_s + width)
        self.changed.emit()
        if (audio := self.audio) is None:
            self._tasks.drop(self._name)
            return
        own_s, voice = start_s - self.offset_s, self.voice
        self._tasks.run(
            "view",
            lambda: picture_of(audio, own_s, own_s + width, voice=voice),
            self._draw,
            replacing=self._name,
        )

    def zoom(self, factor: float, about_s: float | None = None) -> None:
        """A `factor` under 1 zooms in: on `about_s`, or else on the selection or the middle."""
        if about_s is None and self.selection and factor < 1:
            middle_s, reach_s = sum(self.selection) / 2, (self.window[1] - self.window[0]) * factor / 2
            self.look_at(middle_s - reach_s, middle_s + reach_s)
            return
        centre_s = sum(self.window) / 2 if about_s is None else about_s
        self.look_at(*(centre_s + (edge_s - centre_s) * factor for edge_s in self.window))

    def pan(self, share: float) -> None:
        step_s = share * (self.window[1] - self.window[0])
        self.look_at(self.window[0] + step_s, self.window[1] + step_s)

    def play(self) -> None:
        """Play the selection, or else the clip; or stop what is playing."""
        if self.player.is_playing:
            self.player.stop()
        elif self.audio is not None:
            start_s, end_s = self.selection or self.bounds or self.extent
            self.player.play(self.audio, start_s - self.offset_s, end_s - self.offset_s)

    def _draw(self, picture: Picture) -> None:
        self.picture = picture
        self.drawn.emit()
