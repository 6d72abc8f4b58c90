"""What the per-vowel HMMs hear of a recording, worked out once for all the models that listen to it."""

from dataclasses import dataclass, field

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.features.extraction import Extractor
from tonalasr.features.filterbank import HOP_S, Analysis, analyse
from tonalasr.recognition.conditioning import Excerpt, excerpt
from tonalasr.recognition.screening import nuclei, refusal, vowel_frames


@dataclass(frozen=True)
class Found:
    """The syllable to recognise: `span_s` is in the excerpt's time, and the vowel in the recording's."""

    span_s: tuple[float, float]
    vowel_start_s: float
    vowel_end_s: float
    has_rivals: bool


def _vowel_span(analysis: Analysis, start_s: float, end_s: float) -> tuple[float, float]:
    time_s = np.arange(len(analysis)) * HOP_S
    inside = np.flatnonzero((time_s >= start_s) & (time_s <= end_s))
    if len(inside) < 2:
        return start_s, end_s
    first, last = vowel_frames(analysis.level_db()[inside], analysis.f0_hz[inside] > 0)
    return (
        (float(time_s[inside[first]]), float(time_s[inside[last - 1]]))
        if last - first > 1
        else (start_s, end_s)
    )


class Hearing:
    """The most prominent sound of a recording, with its pauses."""

    def __init__(self, heard: Excerpt) -> None:
        self._heard = heard
        self.span_s = heard.start_s, heard.end_s
        self.extractor = Extractor(heard.audio)
        self._screened: Found | str | None = None

    @property
    def screened(self) -> Found | str:
        """Its weightiest syllable, or why it cannot be one."""
        # Python 3.11's `cached_property` would make every thread wait on one lock for the whole class.
        if self._screened is None:
            self._screened = self._screen()
        return self._screened

    def _screen(self) -> Found | str:
        analysis = analyse(self._heard.audio)
        if reason := refusal(analysis):
            return reason
        span_s, has_rivals = self.span_s, self._heard.rivals > 0
        if len(peaks := nuclei(analysis)) > 1:
            start_s, end_s = max(peaks[0][0] * HOP_S, span_s[0]), min(peaks[0][1] * HOP_S, span_s[1])
            if start_s < end_s:
                span_s, has_rivals = (start_s, end_s), True
        start_s, end_s = _vowel_span(analysis, *span_s)
        return Found(span_s, self._heard.offset_s + start_s, self._heard.offset_s + end_s, has_rivals)


@dataclass(frozen=True, eq=False)
class SharedAudio(Audio):
    """A recording that keeps what was measured on it. Its samples must not change."""

    hearings: dict[int, Hearing | None] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, audio: Audio) -> "SharedAudio":
        return audio if isinstance(audio, SharedAudio) else cls(audio.samples, audio.rate)


def hearing(audio: Audio, rate: int) -> Hearing | None:
    """`audio` as heard at `rate`; None if it holds no sound."""
    kept = SharedAudio.of(audio).hearings
    if rate not in kept:
        heard = excerpt(audio, rate)
        kept[rate] = Hearing(heard) if heard else None
    return kept[rate]
