"""How to mend a syllable, from what was measured. The wording is in `advice.toml`."""

import tomllib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tonalasr.language import Syllable, length_of, quality_of
from tonalasr.language.romanisation import romanised_sound
from tonalasr.practice.contours import Contours
from tonalasr.practice.verdicts import Judgement

ADVICE_LANGUAGES = ("en", "th", "lo")

_TONGUE = {
    **{"i": (0, 0), "e": (1, 0), "ɛ": (2, 0), "ɯ": (0, 1), "ɤ": (1, 1), "a": (2.5, 1)},
    **{"u": (0, 2), "o": (1, 2), "ɔ": (2, 2)},
}
"""How open each vowel is, and how far back. The backmost are rounded."""
_PLAIN_ST, _MOVING_ST = 1.5, 2.0  # a gap worth naming, and a movement that is part of the tone


class Tip(NamedTuple):
    name: str
    wanted: str = ""
    heard: str = ""


@cache
def _wordings() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def worded(tips: Iterable[Tip], language: str = "en") -> str:
    """In one of `ADVICE_LANGUAGES`."""
    place = ADVICE_LANGUAGES.index(language)
    return " ".join(_wordings()[tip.name][place].format(wanted=tip.wanted, heard=tip.heard) for tip in tips)


def _quality(wanted: str, heard: str) -> Iterator[Tip]:
    (opening, backness), (heard_opening, heard_backness) = _TONGUE[wanted[0]], _TONGUE[heard[0]]
    if len(wanted) != len(heard):
        yield Tip("glide" if len(wanted) > 1 else "steady")
    if (backness == 2) != (heard_backness == 2):
        yield Tip("round" if backness == 2 else "unround" if wanted == "a" else "spread")
    elif backness != heard_backness:
        yield Tip("back" if backness > heard_backness else "forward")
    if abs(opening - heard_opening) > 0.6:
        yield Tip("open" if opening > heard_opening else "close")


def _tone(tone: str, contours: Contours | None) -> Iterator[Tip]:
    tips = []
    if contours and contours.spoken is not None and contours.target is not None:
        (start, middle, end), (own_start, own_middle, own_end) = (
            (curve[1:4].mean(), curve[5:8].mean(), curve[-3:].mean())
            for curve in (contours.target, contours.spoken)
        )
        if abs(gap := (own_start + own_middle - start - middle) / 2) > _PLAIN_ST:
            tips.append("start-lower" if gap > 0 else "start-higher")
        move, own_move = end - middle, own_end - own_middle
        if own_move - move > _PLAIN_ST:
            tips += (
                ["fall"] if move < -_MOVING_ST else ["no-rise"] if own_move > 0 and move < _MOVING_ST else []
            )
        elif move - own_move > _PLAIN_ST:
            tips += (
                ["rise"] if move > _MOVING_ST else ["no-drop"] if own_move < 0 and move > -_MOVING_ST else []
            )
    yield from map(Tip, tips or [f"tone-{tone}"])


def _onset(wanted: str, heard: str) -> Iterator[Tip]:
    yield Tip(
        "onset" if "ʔ" not in (wanted, heard) else "no-onset" if wanted == "ʔ" else "add-onset",
        *map(romanised_sound, (wanted, heard)),
    )
    first, heard_first = (onset.rstrip("rlw") for onset in (wanted, heard))
    if first == heard_first + "ʰ":
        yield Tip("aspirate")
    elif heard_first == first + "ʰ":
        yield Tip("no-puff")
    elif {first, heard_first} in ({"b", "p"}, {"d", "t"}):
        yield Tip("voice" if first in "bd" else "no-voice")


def tips_for(
    target: Syllable, judgement: Judgement, contours: Contours | None, vowel_s: float
) -> tuple[Tip, ...]:
    """For the features that are wrong. `vowel_s` is how long the vowel lasted."""
    if (heard := judgement.heard) is None:
        return (Tip("missing"),)
    tips, wrong = list[Tip](), {name for name, verdict in judgement.verdicts.items() if verdict == "wrong"}
    if "tone" in wrong:
        tips += _tone(target.tone or "", contours)
    if "length" in wrong:
        tips.append(Tip("longer" if length_of(target.vowel) == "long" else "shorter", heard=f"{vowel_s:.2f}"))
    if "quality" in wrong:
        tips += _quality(quality_of(target.vowel), quality_of(heard.vowel))
    if "onset" in wrong:
        tips += _onset(target.onset, heard.onset)
    if "coda" in wrong:
        name = "coda" if target.coda and heard.coda else "add-coda" if target.coda else "no-coda"
        tips.append(Tip(name, romanised_sound(target.coda), romanised_sound(heard.coda)))
    return tuple(tips)
