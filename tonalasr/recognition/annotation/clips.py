"""One clip and its transcript, placed in time."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from tonalasr.audio.signal import Audio
from tonalasr.corpus import Clip
from tonalasr.corpus.labels import read_labels, spelled_words
from tonalasr.errors import AudioError, CorpusError
from tonalasr.language import LANGUAGES, Syllable, format_syllables, normalize
from tonalasr.language.transcripts import Pronunciations, WrittenWord, listed_form, read_text
from tonalasr.recognition.connected.aligning import align_words
from tonalasr.recognition.model import Model


@dataclass(frozen=True)
class TimedSyllable:
    """A syllable as transcribed. All times are seconds from the start of the file."""

    syllable: Syllable
    start: float
    end: float
    vowel_start: float
    vowel_end: float
    heard_tone: str | None = None
    """The tone that the model hears, whatever the transcript says."""
    heard_tone_confidence: float | None = None


@dataclass(frozen=True)
class TimedWord:
    """A word in the file's own time. One that could not be read has its stretch but no syllables."""

    text: str
    start: float
    end: float
    syllables: tuple[TimedSyllable, ...]
    source: str
    """Where its sounds came from: `labels`, `list`, `spelling`, `guess`, `unread` or `edited`."""
    is_doubtful: bool = False
    """The sound does not seem to match the word."""


def annotate_clip(
    model: Model,
    clip: Clip,
    audio: Audio,
    *,
    pronunciations: Pronunciations | None = None,
    from_text: bool = False,
) -> tuple[TimedWord, ...]:
    """The words of `clip`, with the times of their syllables and vowels. `audio` is what `clip.load` gives.

    The clip's labels win over its text, unless `from_text`. Raises a `TonalasrError` that does not name the
    file, for a clip without a transcript or without speech.
    """
    if clip.problems:
        raise CorpusError(clip.problems[0])
    offset_s = clip.start or 0.0
    if offset_s and not len(audio.samples):
        raise AudioError(f"its start ({offset_s:g} s) is past the end of the recording")
    words = written_words(clip, clip.language or model.language, pronunciations, from_text=from_text)
    if not words:
        return (_lone_vowel(model, clip, audio, offset_s),)
    timed = []
    for word, found in zip(words, align_words(model, audio, [word.readings for word in words]), strict=True):
        syllables = tuple(
            TimedSyllable(
                s.syllable,
                *_in_file(offset_s, s.start, s.end),
                *_in_file(offset_s, s.vowel_start, s.vowel_end),
                s.heard_tone,
                s.heard_tone_confidence,
            )
            for s in found.syllables
        )
        start, end = _in_file(offset_s, found.start, found.end)
        timed.append(TimedWord(word.text, start, end, syllables, word.source, bool(found.is_doubtful)))
    return tuple(timed)


def written_words(
    clip: Clip, language: str, pronunciations: Pronunciations | None, *, from_text: bool = False
) -> list[WrittenWord]:
    """What a clip says, or nothing if only its vowel is known."""
    listed = pronunciations or {}
    if clip.text and (from_text or not (clip.words or clip.vowel)):
        if language in LANGUAGES:
            return read_text(clip.text, language, listed)
        return [_looked_up(word, listed, WrittenWord(word, (), "unread")) for word in clip.text.split()]
    if clip.words and not clip.language:  # only a language tells what labels typed in ASCII stand for
        labels = read_labels(language, "", None, None, None, None, format_syllables(clip.words))
        clip = replace(clip, words=labels.words or clip.words)
    names = _names(clip, language)
    if clip.words == spelled_words(clip.text, language):
        spelt = (WrittenWord(name, (sounds,)) for name, sounds in zip(names, clip.words, strict=True))
        return [_looked_up(word.text, listed, word) for word in spelt]
    return [WrittenWord(name, (sounds,), "labels") for name, sounds in zip(names, clip.words, strict=True)]


def in_ipa(syllables: Iterable[Syllable]) -> str:
    return ".".join(s.onset + s.vowel + s.coda for s in syllables)


def _looked_up(word: str, listed: Pronunciations, otherwise: WrittenWord) -> WrittenWord:
    readings = listed.get(listed_form(word))
    return WrittenWord(word, readings, "list") if readings else otherwise


def _names(clip: Clip, language: str) -> list[str]:
    """How each word of the `syllables` cell is written: as in the text if the two can be paired, else IPA."""
    text = normalize(clip.text)
    if len(clip.words) == 1 and text:
        return [text]
    if len(spaced := text.replace("|", " ").split()) == len(clip.words):
        return spaced
    if text and clip.words and language in LANGUAGES:
        read = read_text(text, language)
        if [len(word.readings[0]) for word in read if word.readings] == list(map(len, clip.words)):
            return [word.text for word in read if word.readings]
    return [in_ipa(word) for word in clip.words]


def _lone_vowel(model: Model, clip: Clip, audio: Audio, offset_s: float) -> TimedWord:
    """Without its consonants a syllable cannot be aligned, but the recogniser finds its vowel."""
    if not clip.vowel:
        raise CorpusError("it has no transcript; fill in its text or its syllables")
    heard = model.recognize(audio)
    if heard.start is None or heard.end is None:
        raise AudioError(heard.rejected or "this model does not tell where the vowel is")
    start, end = _in_file(offset_s, heard.start, min(heard.end, audio.duration_s))
    syllable = Syllable(clip.onset or "", clip.vowel, clip.coda or "", clip.tone)
    timed = TimedSyllable(syllable, start, end, start, end, heard.tone, heard.tone_confidence)
    return TimedWord(clip.text or in_ipa([syllable]), start, end, (timed,), "labels")


def _in_file(offset_s: float, start_s: float, end_s: float) -> tuple[float, float]:
    return round(offset_s + float(start_s), 6), round(offset_s + float(end_s), 6)
