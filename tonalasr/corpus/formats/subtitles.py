"""SRT and WebVTT. Their cues are read alike: a line of times, then the text up to an empty line."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from tonalasr.corpus.text import decode, format_seconds, read_bytes, trim

_TIME = r"(?:(\d{1,3}):)?(\d{1,2}):(\d{1,2})(?:[.,](\d{1,3}))?"
_TIMES = re.compile(rf"\s*{_TIME}\s*-->\s*{_TIME}")
_VOICE = re.compile(r"<v(?:\.[^\s>]*)?\s+([^>]+)>")
_MARKUP = re.compile(r"<(rt)>.*?</\1>|</?(?:[biuscv]|font|lang|ruby)(?:[\s.][^>]*)?>|<[\d:.]+>|\{\\[^}]*\}")
_NO_CUE = ("WEBVTT", "NOTE", "STYLE", "REGION")


def _seconds(parts: Sequence[str | None]) -> str:
    hours, minutes, seconds, fraction = (part or "0" for part in parts)
    return format_seconds(3600 * int(hours) + 60 * int(minutes) + float(f"{seconds}.{fraction}"))


def read_subtitles(path: Path) -> tuple[list[dict[str, str]], list[str]]:
    """A row's cells for each cue, and a line for each block that is left out. Raises `CorpusError`."""
    lines = [*map(trim, decode(read_bytes(path), path, western=True).splitlines()), ""]
    rows, problems, block = [], [], list[tuple[int, str]]()
    for number, line in enumerate(lines, 1):
        # Some writers leave out the empty line before the next cue's number.
        starts_anew = number < len(lines) and line.isdecimal() and _TIMES.match(lines[number])
        if block and (not line or starts_anew or ("-->" in line and any("-->" in own for _, own in block))):
            at = next((k for k, (_, own) in enumerate(block) if "-->" in own), 0)
            times, text = _TIMES.match(block[at][1]), " ".join(own for _, own in block[at + 1 :])
            voices = list(dict.fromkeys(map(trim, _VOICE.findall(text))))
            text = " ".join(html.unescape(_MARKUP.sub("", text)).split())
            if times and text:
                cells = {
                    "start": _seconds(times.groups()[:4]),
                    "end": _seconds(times.groups()[4:]),
                    "text": text,
                }
                rows.append(cells | ({"speaker": " + ".join(voices)} if voices else {}))
            elif not block[0][1].startswith(_NO_CUE):
                cause = (
                    "the cue has no text" if times else "expected times such as 00:00:01,000 --> 00:00:02,500"
                )
                problems.append(f"{path}, line {block[at][0]}: {cause}")
            block = []
        block += [(number, line)] if line else []
    return rows, problems
