"""HTK's feature files, label files and master label files (The HTK Book, chapters 5 and 6)."""

import re
import struct
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tonalasr.corpus.formats.tiers import Interval
from tonalasr.corpus.text import decode, parse_number, read_bytes, read_lines, trim
from tonalasr.errors import CorpusError
from tonalasr.storage import write_atomically

_TICKS_A_SECOND = 10_000_000
_HEADER = struct.Struct(">iihH")
_KINDS = ("WAVEFORM", "LPC", "LPREFC", "LPCEPSTRA", "LPDELCEP", "IREFC", "MFCC", "FBANK", "MELSPEC", "USER")
_KINDS_BY_CODE = dict(enumerate((*_KINDS, "DISCRETE", "PLP")))
_QUALIFIERS = {letter: 0o100 << bit for bit, letter in enumerate("ENDACZK0VT")}
_WORD = re.compile(r""""((?:[^"\\]|\\.)*+)"(?!\S)|'((?:[^'\\]|\\.)*+)'(?!\S)|(\S+)""")


class HtkFeatures(NamedTuple):
    features: np.ndarray
    """Float32, (frames, features)."""
    hop_s: float
    kind: str
    """As HTK names it, such as `MFCC_D_A_0`."""


def read_htk_features(path: str | Path) -> HtkFeatures:
    """Read a parameter file, plain or compressed, in either byte order. Raises `CorpusError`."""
    data = read_bytes(path)
    for order in "><" if len(data) >= _HEADER.size else "":
        frames, ticks, width, code = struct.unpack_from(order + _HEADER.format[1:], data)
        base, compressed = _KINDS_BY_CODE.get(code & 0o77), bool(code & _QUALIFIERS["C"])
        value = np.dtype(order + ("i2" if compressed or base in ("WAVEFORM", "IREFC", "DISCRETE") else "f4"))
        checksum = len(data) - _HEADER.size - frames * width
        sound = ticks > 0 and width > 0 and width % value.itemsize == 0 and frames >= 4 * compressed
        if base is None or not sound or checksum not in (0, 2 * bool(code & _QUALIFIERS["K"])):
            continue
        columns = width // value.itemsize
        features = np.frombuffer(data, value, frames * columns, _HEADER.size).reshape(frames, columns)
        with np.errstate(all="ignore"):
            if compressed:  # The first four rows are really two of floats: each column's scale and offset.
                scale, offset = np.frombuffer(data, order + "f4", 2 * columns, _HEADER.size).reshape(2, -1)
                features = (features[4:] + offset) / scale
            features = (features / 32767 if base == "IREFC" else features).astype(np.float32)
        qualifiers = [letter for letter, bit in _QUALIFIERS.items() if code & bit and letter not in "CK"]
        return HtkFeatures(features, ticks / _TICKS_A_SECOND, "_".join([base, *qualifiers]))
    raise CorpusError(f"{path}: not an HTK feature file, or one that was cut short")


def write_htk_features(path: str | Path, array: np.ndarray, hop_s: float) -> None:
    """Write (frames, features) as the kind `USER`, atomically."""
    if np.ndim(array) != 2 or not 0 < array.shape[1] < 2**13 or not 1 <= hop_s * _TICKS_A_SECOND < 2**31 - 1:
        raise CorpusError(f"{path}: HTK needs (frames, features) with 1 to 8,191 features, and a hop above 0")
    header = _HEADER.pack(
        len(array), round(hop_s * _TICKS_A_SECOND), 4 * array.shape[1], _KINDS.index("USER")
    )
    write_atomically(path, header + array.astype(">f4").tobytes())


def read_htk_labels(path: str | Path) -> list[Interval]:
    """The first transcription of a label file. Labels without times start and end at 0."""
    return _labels(read_lines(path), path)


def write_htk_labels(path: str | Path, labels: Iterable[Interval]) -> None:
    write_atomically(path, _label_lines(labels).encode("utf-8", "replace"))


def read_mlf(path: str | Path) -> dict[str, list[Interval]]:
    """The labels of a master label file, by pattern (such as `*/a01.lab`)."""
    lines = read_lines(path)
    if not lines or trim(lines[0][1]) != "#!MLF!#":
        raise CorpusError(f"{path}: not a master label file, whose first line is #!MLF!#")
    entries: dict[str, list[Interval]] = {}
    pattern, body = None, []
    for number, line in lines[1:]:
        line = trim(line)
        if pattern is not None and line != ".":
            body.append((number, line))
        elif pattern is not None:
            entries.setdefault(pattern, _labels(body, path))
            pattern, body = None, []
        elif quoted := re.fullmatch(r'"([^"]+)"', line):
            pattern = _unescaped(quoted[1], path) if re.search(r"\\[23][0-7]{2}\\", line) else quoted[1]
        elif line != "#!MLF!#":
            raise CorpusError(f'{path}, line {number}: expected a file\'s name in quotes, such as "*/a.lab"')
    if pattern is not None:
        raise CorpusError(
            f"{path}: the labels of {pattern} lack their closing full stop; is the file cut short?"
        )
    return entries


def write_mlf(path: str | Path, entries: Mapping[str, Iterable[Interval]]) -> None:
    text = "".join(f'"{pattern}"\n{_label_lines(labels)}.\n' for pattern, labels in entries.items())
    write_atomically(path, ("#!MLF!#\n" + text).encode("utf-8", "replace"))


def _labels(lines: Sequence[tuple[int, str]], path: str | Path) -> list[Interval]:
    """Each line is `[start [end]] name [score] ...`, or for some aligners a transcript's words."""
    labels: list[Interval] = []
    for number, line in lines:
        if trim(line) == "///":
            break
        words = list(_WORD.finditer(trim(line)))
        times: list[float] = []
        while len(times) < 2 and len(words) > 1 and (ticks := parse_number(words[0][0])) is not None:
            # Some tools write seconds here, which show by their decimal mark.
            in_seconds = not words.pop(0)[0].isdecimal() and abs(ticks) < 50_000
            times.append(ticks if in_seconds else ticks / _TICKS_A_SECOND)
        if len(times) == 1 and parse_number(words[0][0]) is not None:
            raise CorpusError(f"{path}, line {number}: the label is missing after its times")
        if times != sorted(times):
            raise CorpusError(f"{path}, line {number}: the label ends before it starts")
        if times and labels and labels[-1].start == labels[-1].end < times[0] and len(times) == 1:
            labels[-1] = labels[-1]._replace(end=times[0])
        names = [_unescaped(word[word.lastindex or 0], path) for word in words]
        is_scored = len(names) > 1 and re.fullmatch(r"-[\d.]+(?:e[+-]?\d+)?|\d+\.\d{3,}", names[1])
        name = names[0] if is_scored else " ".join(names)
        labels.append(Interval(times[0] if times else 0, times[-1] if times else 0, name))
    return labels


def _unescaped(word: str, path: str | Path) -> str:
    """HTK writes each byte of a letter outside ASCII as a backslash and three octal digits."""
    if "\\" not in word:
        return word
    escape = re.compile(rb"\\(?:([0-3][0-7]{2})|(.))", re.DOTALL)
    return decode(escape.sub(lambda m: bytes([int(m[1], 8)]) if m[1] else m[2], word.encode()), path)


def _label_lines(labels: Iterable[Interval]) -> str:
    lines = []
    for start, end, text in labels:
        name = " ".join(text.split())
        if not re.fullmatch(r"[^\s\d\"'\\.+\-/][^\s\\]*", name) or name != trim(name):
            name = '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
        lines.append(f"{round(start * _TICKS_A_SECOND)} {round(end * _TICKS_A_SECOND)} {name}\n")
    return "".join(lines)
