"""One clip and its transcript, placed in time."""

from collections.abc import Iterable
from dataclasses import replace

from tonalasr.annotation.words import AlignedSyllable, AlignedWord, align_words, in_file
from tonalasr.audio.signal import Audio
from tonalasr.corpus import Clip
from tonalasr.corpus.labels import read_labels, spelled_words
from tonalasr.errors import AudioError, CorpusError
from tonalasr.language import LANGUAGES, Syllable, format_syllables, normalize
from tonalasr.language.transcripts import Pronunciations, WrittenWord, listed_form, read_text
from tonalasr.recognition.model import Model


def annotate_clip(
    model: Model,
    clip: Clip,
    audio: Audio,
    *,
    pronunciations: Pronunciations | None = None,
    from_text: bool = False,
) -> tuple[AlignedWord, ...]:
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
    decoder = model.decoder()
    return align_words(decoder, decoder.scored(audio), words, offset_s)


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


def _lone_vowel(model: Model, clip: Clip, audio: Audio, offset_s: float) -> AlignedWord:
    """Without its consonants a syllable cannot be aligned, but the recogniser finds its vowel."""
    if not clip.vowel:
        raise CorpusError("it has no transcript; fill in its text or its syllables")
    heard = model.recognize(audio)
    if heard.start is None or heard.end is None:
        raise AudioError(heard.rejected or "this model does not tell where the vowel is")
    start, end = in_file(offset_s, heard.start, min(heard.end, audio.duration_s))
    syllable = Syllable(clip.onset or "", clip.vowel, clip.coda or "", clip.tone)
    timed = AlignedSyllable(syllable, start, end, start, end, heard.tone, heard.tone_confidence)
    return AlignedWord(clip.text or in_ipa([syllable]), start, end, (timed,), "labels")
