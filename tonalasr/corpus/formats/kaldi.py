"""Kaldi's data folders: `wav.scp`, `text`, `utt2spk` and, for stretches of longer files, `segments`."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from tonalasr.corpus.text import format_seconds, parse_channel, parse_number, read_lines, trim
from tonalasr.errors import CorpusError
from tonalasr.storage import write_atomically

_WORD = r"(?:\"[^\"]*\"|'[^']*'|[^\s|\"']+)"
_CONVERSIONS = {
    # What each may be told besides its file, and still only convert: the group is a channel.
    "sox": r"-[trbec] \S+|-[LBqGDRs2]|-V\d?|--no-dither|-"
    r"|rate(?: -[hv])? \d+k?|channels 1|remix -|remix (\d+)",
    "sph2pipe": r"-f \w+|-[pu]|-c (\d)",
    "flac": r"-[cdsf]+|--(?:decode|stdout|silent|totally-silent|force)",
    "ffmpeg": r"-(?:f|ar|ac|acodec|c:a|ab|b:a|sample_fmt|v|loglevel|threads) \S+|pipe:1?"
    r"|-(?:i|y|vn|nostdin|hide_banner)|-|-map_channel 0\.0\.(\d+)"
    r"|-(?:af|filter:a) pan=(?:mono|1c)\|c0=c(\d+)",
    "cat": "-",
}


class Utterance(NamedTuple):
    name: str
    path: Path
    speaker: str = ""
    text: str = ""
    start: float | None = None
    end: float | None = None
    channel: int | None = None


def read_kaldi(folder: Path) -> tuple[list[Utterance], list[str]]:
    """The utterances, and a line for each one that was left out. No command in `wav.scp` is ever run."""
    recordings = _read_pairs(folder / "wav.scp")
    texts, speakers, segments = (
        _read_pairs(folder / name) if (folder / name).exists() else {}
        for name in ("text", "utt2spk", "segments")
    )
    utterances, problems = [], []
    for name, entry in (segments or dict.fromkeys(recordings, "")).items():
        recording, *times = entry.split() or [name]
        start, end = [*map(parse_number, times), None, None][:2]
        if segments and (start is None or end is None):
            problems.append(f"{folder / 'segments'}: {name} needs a recording, a start and an end")
        elif recording not in recordings:
            problems.append(f"{folder / 'wav.scp'}: it lacks the recording {recording}")
        elif isinstance(found := _find_recording(recordings[recording], folder), str):
            problems.append(f"{folder / 'wav.scp'}: {recording} {found}")
        else:
            path, channel = found
            if len(times) > 2 and channel is None and times[2] != "-1":  # a segment's own, from 0
                channel = int(times[2]) + 1 if times[2].isdecimal() else parse_channel(times[2])
            # A speaker named after the utterance is Kaldi's way to say that the speaker is unknown.
            speaker = "" if speakers.get(name) == name else speakers.get(name, "")
            utterances.append(
                Utterance(
                    name, path, speaker, texts.get(name, ""), start, None if end == -1 else end, channel
                )
            )
    problems += [
        f"{folder / 'text'}: {name} has no recording"
        for name in texts
        if name not in (segments or recordings)
    ]
    used = {name for entry in segments.values() for name in entry.split()[:1]}
    problems += [
        f"{folder / 'wav.scp'}: {name} is in no segment"
        for name in recordings
        if segments and name not in used
    ]
    return utterances, problems


def write_kaldi(folder: Path, utterances: Sequence[Utterance]) -> None:
    """Write the five files, sorted as Kaldi demands. Names and speakers must be free of spaces."""
    recordings = {path: f"r{n:06}" for n, path in enumerate(dict.fromkeys(u.path for u in utterances), 1)}
    by_speaker = defaultdict(list)
    for utterance in utterances:
        by_speaker[utterance.speaker or utterance.name].append(utterance.name)
    files: dict[str, Mapping[str, str]] = {
        "text": {u.name: " ".join(u.text.split()) for u in utterances},
        "utt2spk": {u.name: u.speaker or u.name for u in utterances},
        "spk2utt": {speaker: " ".join(sorted(names)) for speaker, names in by_speaker.items()},
        "segments": {
            u.name: f"{recordings[u.path]} {format_seconds(u.start or 0)} {format_seconds(u.end or -1)}"
            for u in utterances
        },
        "wav.scp": {name: str(path) for path, name in recordings.items()},
    }
    for name, pairs in files.items():
        lines = sorted(f"{key} {value}".rstrip() + "\n" for key, value in pairs.items())
        write_atomically(folder / name, "".join(lines).encode("utf-8", "replace"))


def _read_pairs(path: Path) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for number, line in read_lines(path):
        key, value = [*trim(line).split(maxsplit=1), "", ""][:2]
        if pairs.setdefault(key, value) != value:
            raise CorpusError(f"{path}, line {number}: {key} is listed twice")
    return pairs


def _find_recording(entry: str, folder: Path) -> tuple[Path, int | None] | str:
    """The file that an entry names or its command merely converts, with its channel; or why there is none."""
    if not entry.endswith("|"):
        name = entry.strip('"').replace("\\", "/")
        return next(iter(_existing(name, folder)), folder / name), None
    program, *words = [word.strip("\"'") for word in re.findall(rf"{_WORD}|\|", entry[:-1])] or [""]
    files = {word: path for word in words if "." in word for path in list(_existing(word, folder))[:1]}
    if Path(program).name not in _CONVERSIONS or len(files) != 1 or "|" in words:
        return "comes from a command, which is not run; give a file"
    rest, channel = "".join(f"{word} " for word in words if word not in files), None
    while rest:
        if not (known := re.match(f"(?:{_CONVERSIONS[Path(program).name]}) ", rest)):
            return f"comes from a command that would change the audio ({rest.strip():.40}); give a file"
        if known.lastindex:
            channel = int(known[known.lastindex]) + (Path(program).name == "ffmpeg")
        rest = rest[known.end() :]
    return next(iter(files.values())), channel


def _existing(name: str, folder: Path) -> Iterable[Path]:
    """Kaldi counts from where its recipe runs, usually two folders up; a folder may also have been moved."""
    path = Path(name)
    places = [base / path for base in (folder, *folder.parents[:3], Path.cwd())]
    if path.is_absolute():
        places += [folder.joinpath(*path.parts[-depth:]) for depth in (3, 2) if len(path.parts) > depth]
    return filter(os.path.isfile, places)
