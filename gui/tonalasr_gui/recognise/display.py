"""The recording on show: which of its syllables is chosen, and the pictures of it."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from tonalasr.audio.signal import Audio
from tonalasr.features.pitch import PitchTrack, track_pitch
from tonalasr.features.pitch.contours import reference_contours, spoken_contour
from tonalasr.recognition.result import Result
from tonalasr_gui.recognise.heard import Heard, Part
from tonalasr_gui.services import Services
from tonalasr_gui.translation import tr
from tonalasr_gui.viewport import Span, Viewport

_WIDEST_S = 4.0  # of a phrase, no more is in view at first than leaves room for its spellings
_PITCH_CONTEXT_S = 0.5


class Display(QObject):
    answered = Signal()
    """The answer on show is another one now."""
    chosen = Signal()
    """Another syllable of the same phrase is."""
    traced = Signal()

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services = services
        self.viewport = Viewport(services.tasks, services.player)
        self.heard: Heard | None = None
        self._whole: tuple[Heard, Audio] | None = None
        self._is_drawn = False
        self.viewport.clicked.connect(self._choose_at)

    def show(self, heard: Heard, *, play: bool = False) -> None:
        """The answer goes up at once, and its pictures follow."""
        self.heard, self._is_drawn = heard, False
        if heard.as_phrase:
            self.viewport.show(None)
        self.answered.emit()
        if heard.as_phrase:
            self._trace_part(heard, self._services.player.play if play else None)
            return
        self._whole = None
        self._trace_single(heard)
        if play:
            self._services.player.play(heard.audio)

    def clear(self) -> None:
        self._services.tasks.drop("contour")
        self.heard = self._whole = None
        self.viewport.show(None)
        self.answered.emit()

    def switch(self) -> None:
        """Between the phrase and the answer for one syllable."""
        if self.heard and self.heard.parts:
            self.heard.as_phrase = not self.heard.as_phrase
            self.show(self.heard)

    def choose(self, index: int) -> None:
        """Show and play a syllable of the phrase."""
        if (heard := self.heard) and heard.as_phrase:
            heard.chosen = max(0, min(index, len(heard.parts) - 1))
            start_s, end_s = heard.parts[heard.chosen][:2]
            self.chosen.emit()
            self._trace_part(heard, lambda audio: self._services.player.play(audio, start_s, end_s))

    def _choose_at(self, time_s: float) -> None:
        if self.heard and (index := self.heard.part_at(time_s)) is not None:
            self.choose(index)

    def _trace_single(self, heard: Heard) -> None:
        vowel = _vowel_of(heard.single)

        def trace() -> None:
            _trace(heard, heard.single, lambda: track_pitch(heard.audio), heard.offset_s)

        def draw(_: None) -> None:
            self.viewport.show(heard.audio, heard.offset_s)
            self.viewport.mark(vowel)
            self.traced.emit()

        self._services.tasks.run("view", trace, draw, replacing="contour")

    def _trace_part(self, heard: Heard, then: Callable[[Audio], object] | None) -> None:
        part, viewport = heard.parts[heard.chosen], self.viewport

        def trace() -> Audio:
            whole = self._whole
            if whole is None or whole[0] is not heard:
                whole = self._whole = heard, heard.load()
            first_s = max(0.0, part.start_s - _PITCH_CONTEXT_S)
            _trace(heard, part.result, lambda: _pitch_of(part, whole[1], first_s), first_s)
            return whole[1]

        def draw(audio: Audio) -> None:
            if not self._is_drawn:
                self._is_drawn = True
                viewport.show(audio, window=_window_on(part, _WIDEST_S))
                viewport.others = [span for each in heard.parts if (span := _vowel_of(each.result))]
            elif not viewport.window[0] <= part.start_s <= part.end_s <= viewport.window[1]:
                viewport.look_at(*_window_on(part, viewport.window[1] - viewport.window[0]))
            viewport.mark(_vowel_of(part.result))
            self.traced.emit()
            if then:
                then(audio)

        def failed(error: BaseException) -> None:
            self._services.notices.failed(tr("A file could not be read."), error, topic="file")

        self._services.tasks.run("view", trace, draw, failed, replacing="contour")


def _vowel_of(result: Result) -> Span | None:
    return None if result.start is None or result.end is None else (result.start, result.end)


def _window_on(part: Part, width_s: float) -> Span:
    middle_s = (part.start_s + part.end_s) / 2
    return middle_s - width_s / 2, middle_s + width_s / 2


def _pitch_of(part: Part, audio: Audio, first_s: float) -> PitchTrack:
    """From `first_s` to the part's end, since the voice runs on into the next syllable."""
    track = track_pitch(audio.cut(first_s, part.end_s + _PITCH_CONTEXT_S))
    own = track.time_s <= part.end_s - first_s
    return PitchTrack(track.time_s[own], track.f0_hz[own])


def _trace(heard: Heard, result: Result, pitch: Callable[[], PitchTrack], offset_s: float) -> None:
    if (vowel := _vowel_of(result)) is None:
        heard.contour = None
        return
    reference = reference_contours(result.language).get(result.tone or "")
    heard.contour = spoken_contour(pitch(), vowel[0] - offset_s, vowel[1] - offset_s, level_with=reference)
