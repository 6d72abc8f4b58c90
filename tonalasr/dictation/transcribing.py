"""Transcribing a recording of any length, a segment at a time."""

import math
import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

from tonalasr.audio.files import read_duration
from tonalasr.audio.signal import Audio
from tonalasr.dictation.search import word_search
from tonalasr.dictation.transcript import TranscribedWord, Transcript
from tonalasr.dictation.vocabulary import Vocabulary, load_vocabulary
from tonalasr.errors import AudioError
from tonalasr.progress import Progress, silent
from tonalasr.recognition.decoding.decoder import Decoder, ScoredSegment
from tonalasr.recognition.decoding.free_loop import FreeLoop
from tonalasr.recognition.model import Model, load_model
from tonalasr.recognition.result import NO_SPEECH


class Transcriber:
    """Is given the segments of one recording in order, and has the `transcript` so far."""

    def __init__(self, decoder: Decoder, vocabulary: Vocabulary | None = None) -> None:
        self._language, self._words = decoder.language, list[TranscribedWord]()
        vocabulary = vocabulary or load_vocabulary(decoder.language)
        self._search = word_search(vocabulary, decoder.bigram, decoder.options.dictation)
        self._reason, self.heard_s = NO_SPEECH, 0.0

    def add(self, free: FreeLoop) -> None:
        self.heard_s = free.times_s[-1]
        if free.syllables:
            self._words += self._search.words(free)
        elif self._reason == NO_SPEECH:
            self._reason = free.reason

    @property
    def transcript(self) -> Transcript:
        return Transcript(
            self._language, tuple(self._words), self.heard_s, None if self._words else self._reason
        )


def transcribe_segments(
    decoder: Decoder,
    segments: Iterable[ScoredSegment],
    vocabulary: Vocabulary | None = None,
    progress: Progress = silent,
    duration_s: float = 0.0,
) -> Transcript:
    transcriber = Transcriber(decoder, vocabulary)
    for scored in segments:
        transcriber.add(FreeLoop(decoder, scored))
        progress(
            "Transcribing", math.ceil(transcriber.heard_s), math.ceil(max(duration_s, transcriber.heard_s))
        )
    return transcriber.transcript


def transcribe_with(
    model: Model,
    audio: str | os.PathLike[str] | Audio,
    vocabulary: Vocabulary | None = None,
    progress: Progress = silent,
) -> Transcript:
    """`transcribe`, for a model and a vocabulary that serve many recordings."""
    if not isinstance(audio, str | os.PathLike | Audio):
        raise AudioError(f"expected a path or what read_audio gave, not a {type(audio).__name__}")
    decoder, source = model.decoder(), audio if isinstance(audio, Audio) else os.fspath(audio)
    duration_s = source.duration_s if isinstance(source, Audio) else 0.0
    if progress is not silent and isinstance(source, str) and os.path.isfile(source):  # noqa: PTH113
        duration_s = read_duration(source)
    return transcribe_segments(decoder, decoder.scored(source), vocabulary, progress, duration_s)


def transcribe(
    audio: str | os.PathLike[str] | Audio,
    model: str | Path | Model | None = None,
    *,
    language: str | None = None,
    lm: str | Path | None = None,
    pronunciations: str | Path | Sequence[str | Path] = (),
    progress: Progress = silent,
) -> Transcript:
    """A recording of any length as ordinary Thai or Lao words.

    `lm` names an ARPA file, which is mixed with the bundled n-gram, and `pronunciations` lists of more words.
    """
    loaded = load_model(model, language=language)
    vocabulary = load_vocabulary(loaded.decoder().language, lm, pronunciations, progress)
    for line in vocabulary.warnings:
        warnings.warn(line, stacklevel=2)
    return transcribe_with(loaded, audio, vocabulary, progress)
