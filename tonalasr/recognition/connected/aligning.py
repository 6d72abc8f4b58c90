"""The times of a known transcript's words, syllables and vowels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tonalasr.audio.signal import Audio
from tonalasr.errors import AudioError, SpellingError
from tonalasr.language import TONES, Syllable, format_syllables
from tonalasr.recognition.connected.ear import Ear
from tonalasr.recognition.connected.pieces import pieces
from tonalasr.recognition.connected.timing import Readings, Span, timed
from tonalasr.recognition.model import Model
from tonalasr.recognition.neural.heard import doubt
from tonalasr.recognition.result import NOT_A_VOICE
from tonalasr.recognition.screening import refusal
from tonalasr.recognition.syllable.units import can_model

_DOUBTFUL_FIT = -2.8


@dataclass(frozen=True)
class AlignedSyllable:
    """`syllable` is as transcribed, and `heard_tone` is what its pitch says. Times are in seconds."""

    syllable: Syllable
    start: float
    end: float
    vowel_start: float
    vowel_end: float
    heard_tone: str | None
    heard_tone_confidence: float | None


@dataclass(frozen=True)
class AlignedWord:
    start: float
    end: float
    syllables: tuple[AlignedSyllable, ...]
    """Empty for a word whose sounds were not given."""
    fit: float
    """The mean log score of its frames, under that of each frame's likeliest sound: 0 at best."""

    @property
    def is_doubtful(self) -> bool:
        """Whether something else seems to have been said there."""
        return bool(self.syllables) and self.fit < _DOUBTFUL_FIT


def align_words(model: Model, audio: Audio, words: Sequence[Readings]) -> tuple[AlignedWord, ...]:
    """One for each word, in the reading that sounds likeliest. Speech outside the transcript is a pause.

    Raises `ModelError`, or an `AudioError` or `SpellingError` that does not name the recording.
    """
    ear = Ear.of(model)
    usable = [[reading for reading in word if reading and all(map(can_model, reading))] for word in words]
    for word, readings in zip(words, usable, strict=True):
        if any(word) and not readings:
            raise SpellingError(f"{format_syllables(word[:1])!r} has a sound that the model does not know")
    frames, times_s, reasons = [], [], []

    def scores() -> Iterator[np.ndarray]:
        for piece in pieces(audio):
            logs, own = ear.listen(piece)
            # A transcript vouches for a voice, so one sign of an odd one is not enough to refuse it.
            reason = refusal(piece.analysis)
            reasons.append(doubt(piece.frames, logs) if reason == NOT_A_VOICE else reason)
            frames.append(piece.frames.astype(np.float16))
            times_s.append(piece.times_s()[:-1])
            yield own

    found = timed(usable, scores())
    if all(reasons):
        raise AudioError(reasons[0])
    if found is None:
        raise AudioError("the recording is too short for its transcript")
    time_s = np.concatenate([*times_s, [audio.duration_s]]).round(4).tolist()
    spans = [span for word in found for span in word.spans]
    logs = ear.tone_logs(whole := np.concatenate(frames), spans)
    heard = {} if logs is None else dict(zip(spans, np.exp(logs), strict=True))

    def syllable(span: Span) -> AlignedSyllable:
        times = (time_s[frame] for frame in (span.start, span.end, *span.vowel_edges(whole)))
        start, end, vowel_start, vowel_end = times
        shares = heard.get(span)
        tone = (None, None) if shares is None else (TONES[ear.language][shares.argmax()], float(shares.max()))
        return AlignedSyllable(span.syllable, start, end, vowel_start, vowel_end, *tone)

    return tuple(
        AlignedWord(
            time_s[w.start], time_s[w.end], tuple(map(syllable, w.spans)), -w.loss / (w.end - w.start)
        )
        for w in found
    )
