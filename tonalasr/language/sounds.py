"""The sounds of Thai and Vientiane Lao, and the ways they combine."""

from tonalasr.errors import SpellingError

LANGUAGES = ("th", "lo")
LANGUAGE_NAMES = {"th": "Thai", "lo": "Lao"}

LONG = "ː"
QUALITIES = ("a", "i", "ɯ", "u", "e", "ɛ", "o", "ɔ", "ɤ", "ia", "ɯa", "ua")
VOWELS = tuple(q[0] + mark + q[1:] for q in QUALITIES for mark in ("", LONG))

_SPECIAL_CLASSES = ("aj", "aw", "am")
VOWEL_CLASSES: dict[str, tuple[str, ...]] = {"th": VOWELS, "lo": VOWELS + _SPECIAL_CLASSES}

ONSETS: dict[str, tuple[str, ...]] = {
    "th": (
        *("k", "kʰ", "ŋ", "tɕ", "tɕʰ", "d", "t", "tʰ", "n", "b", "p", "pʰ", "f", "m"),
        *("j", "r", "l", "w", "s", "h", "ʔ"),
        *("kr", "kl", "kw", "kʰr", "kʰl", "kʰw", "tr", "pr", "pl", "pʰr", "pʰl"),
    ),
    "lo": (
        *("k", "kʰ", "ŋ", "tɕ", "s", "ɲ", "d", "t", "tʰ", "n", "b", "p", "pʰ", "f", "m"),
        *("j", "l", "w", "h", "ʔ", "kw", "kʰw"),
    ),
}
"""Native onsets. Loanwords add a few, such as `dr` and `fl`."""

CODAS = ("", "m", "n", "ŋ", "j", "w", "p", "t", "k")
"""Native codas. Loanwords add `s`, `f`, `l` and `tɕʰ`."""

TONE_LEVELS: dict[str, dict[str, tuple[int, ...]]] = {
    "th": {"mid": (3, 3), "low": (2, 1), "falling": (5, 1), "high": (4, 5), "rising": (2, 1, 4)},
    "lo": {
        "mid": (3, 3),
        "high-rising": (3, 5),
        "low-rising": (1, 3),
        "high-falling": (5, 2),
        "low-falling": (3, 1),
    },
}
"""Each tone's course in Chao's digits: 1 is the bottom of the speaker's range and 5 the top."""

TONES: dict[str, tuple[str, ...]] = {language: tuple(levels) for language, levels in TONE_LEVELS.items()}

# By consonant class: live; first mark; second mark; dead and long; dead and short.
_TONE_TABLES = {
    "th": {
        "high": ("rising", "low", "falling", "low", "low"),
        "mid": ("mid", "low", "falling", "low", "low"),
        "low": ("mid", "falling", "high", "falling", "high"),
    },
    "lo": {
        "high": ("low-rising", "mid", "low-falling", "low-falling", "high-rising"),
        "mid": ("low-rising", "mid", "high-falling", "low-falling", "high-rising"),
        "low": ("high-rising", "mid", "high-falling", "high-falling", "mid"),
    },
}
_THIRD_AND_FOURTH_MARKS = {"th": ("high", "rising"), "lo": ("high-rising", "low-rising")}
NASAL_CODAS, GLIDE_CODAS = ("m", "n", "ŋ"), ("j", "w", "l")
DEAD_CODAS = ("p", "t", "k", "s", "f", "tɕʰ")
_BEFORE_J = {"th": ("a", "u", "o", "ɔ", "ɤ", "ɯa", "ua"), "lo": ("a", "ɯ", "u", "o", "ɔ", "ɤ", "ɯa", "ua")}
_BEFORE_W = ("a", "i", "e", "ɛ", "ia")


def check_language(language: str) -> None:
    if language not in LANGUAGES:
        raise SpellingError(f"no spelling rules for the language '{language}': use th (Thai) or lo (Lao)")


def quality_of(vowel: str) -> str:
    """The vowel without its length."""
    return vowel.replace(LONG, "")


def length_of(vowel: str) -> str:
    """Either "short" or "long"."""
    return "long" if LONG in vowel else "short"


def vowel_with(quality: str, long: bool) -> str:
    """The short or long vowel of a quality. A diphthong's length mark follows its first part: iːa."""
    quality = quality_of(quality)
    return quality[:1] + LONG + quality[1:] if long else quality


def is_dead(vowel: str, coda: str) -> bool:
    """Whether the syllable ends in a stop, a fricative or a short vowel, which limits its tones."""
    return coda in DEAD_CODAS if coda else LONG not in vowel


def can_end(quality: str, coda: str, language: str) -> bool:
    """Whether native words have this rhyme: `j` follows no front vowel, and `w` no back one."""
    check_language(language)
    if coda == "j":
        return quality_of(quality) in _BEFORE_J[language]
    if coda == "w":
        return quality_of(quality) in _BEFORE_W
    return coda in CODAS


def written_tone(consonant_class: str, mark: int, vowel: str, coda: str, language: str) -> str:
    """The tone that a "high", "mid" or "low" initial gives under tone mark 1 to 4, or 0 for none."""
    if mark > 2:
        return _THIRD_AND_FOURTH_MARKS[language][mark - 3]
    row = _TONE_TABLES[language][consonant_class]
    if mark == 0 and is_dead(vowel, coda):
        return row[3 if LONG in vowel else 4]
    return row[mark]


def usual_tones(vowel: str, coda: str, language: str) -> tuple[str, ...]:
    """The tones of ordinary words with this rhyme: all five if it is live, two if it is dead."""
    check_language(language)
    if not is_dead(vowel, coda):
        return TONES[language]
    found = {written_tone(row, 0, vowel, coda, language) for row in _TONE_TABLES[language]}
    return tuple(tone for tone in TONES[language] if tone in found)


def vowel_class(vowel: str, coda: str, language: str) -> str:
    """The class of the per-vowel models: the vowel, but `aj`, `aw` and `am` for Lao's special three."""
    if language == "lo" and vowel == "a" and vowel + coda in _SPECIAL_CLASSES:
        return vowel + coda
    return vowel


def split_class(cls: str) -> tuple[str, str]:
    """The vowel and coda of a vowel class."""
    return (cls[0], cls[1]) if cls in _SPECIAL_CLASSES else (cls, "")
