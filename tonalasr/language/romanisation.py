"""Syllables in Latin letters, as textbooks for learners write them: long vowels doubled, tones as accents."""

import unicodedata
from collections.abc import Iterable

from tonalasr.language.sounds import LONG
from tonalasr.language.syllable import Syllable

_SOUNDS = {
    "tɕʰ": "ch",
    "tɕ": "J",
    "ʰ": "h",
    "j": "y",
    "J": "j",
    "ŋ": "ng",
    "ɲ": "ny",
    "ʔ": "",
    "ɯ": "ʉ",
    "ɤ": "ə",
}
_ACCENTS = {
    **dict.fromkeys(("low", "low-falling"), "\u0300"),
    **dict.fromkeys(("high", "high-rising"), "\u0301"),
    **dict.fromkeys(("falling", "high-falling"), "\u0302"),
    **dict.fromkeys(("rising", "low-rising"), "\u030c"),
}


def romanised_sound(sound: str) -> str:
    """An onset, a vowel or a coda."""
    for ipa, latin in _SOUNDS.items():
        sound = sound.replace(ipa, latin)
    return sound.replace(LONG, sound[:1] if sound.endswith(LONG) else "")


def romanised(syllables: Iterable[Syllable]) -> str:
    """One word, such as khɔ̀ɔp-khun."""
    parts = []
    for syllable in syllables:
        vowel, accent = romanised_sound(syllable.vowel), _ACCENTS.get(syllable.tone or "", "")
        coda = "i" if syllable.coda == "j" else romanised_sound(syllable.coda)
        is_cut_short = (
            len(syllable.vowel) == 2 and LONG not in syllable.vowel and not coda
        )  # a short diphthong
        parts.append(
            romanised_sound(syllable.onset) + vowel[:1] + accent + vowel[1:] + coda + "ʼ" * is_cut_short
        )
    return unicodedata.normalize("NFC", "-".join(parts))
