"""The benchmark's rows that time whole commands, each in a new process. They need Linux or macOS."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import soundfile

import tonalasr
from experiments.benchmarks.library import Figure, Race
from experiments.data_folder import DATA, clips_of
from tonalasr.audio.files import find_audio

OURS = ("-m", "tonalasr")
PEER = (Path(__file__).resolve().with_name("peer.py"),)
PEER_NAME = "librosa + hmmlearn script"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
VOWELS = DATA.resolve() / "corpora/english-vowels"
WORD = DATA.resolve() / "inputs/same-speech/clean.wav"
METER = Path(__file__).resolve().with_name("meter.py")

_UNTIL_THE_WINDOW_IS_PAINTED = """
import os
from tonalasr.cli import main
from tonalasr_gui.window import Window
Window.paintEvent = lambda *_: os._exit(0)
main()
"""

Words = tuple[object, ...]


@dataclass(frozen=True, order=True)
class Cost:
    elapsed_s: float
    cpu_s: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.elapsed_s:.2f} s ({self.cpu_s:.2f} s of CPU), {self.peak_mb:.0f} MB"


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    """Where the commands run. It is removed at exit."""
    return tempfile.TemporaryDirectory(prefix="tonalasr-benchmark-")


def _python(*words: object, variables: Mapping[str, str] | None = None) -> Cost:
    done = subprocess.run(
        [sys.executable, "-S", METER, *map(str, words)],
        cwd=_scratch().name,
        env={**os.environ, "TONALASR_HOME": _scratch().name, **(variables or {})},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise SystemExit(f"error: a command failed:\n{done.stderr}")
    return Cost(*map(float, done.stdout.split()))


def _best(rounds: int, *words: object, variables: Mapping[str, str] | None = None) -> Cost:
    return min(_python(*words, variables=variables) for _ in range(rounds))


def _race(work: str, ours: Words, peer: Words, rounds: int) -> Iterator[Race]:
    """The sides take turns, and the best round counts.

    Both may use every core. Every other round holds the peer to one thread, which can suit it better.
    """
    costs = [
        (_python(*OURS, *ours), _python(*PEER, *peer, variables={} if turn % 2 else ONE_THREAD))
        for turn in range(rounds)
    ]
    own, other = map(min, zip(*costs, strict=True))
    yield Race(work, own.elapsed_s, {PEER_NAME: other.elapsed_s})


@cache
def _prepare() -> None:
    """Train both sides' models and use them once, which also fills both sides' caches of compiled code."""
    _python(*OURS, "train", VOWELS, "--out", "vowels.model")
    _python(*OURS, "recognize", WORD, "--model", "vowels.model")
    _python(*PEER, "train", VOWELS, "vowels.pickle", variables=ONE_THREAD)


def train(rounds: int) -> Iterator[Race]:
    _prepare()
    ours, peer = ("train", VOWELS, "--out", "vowels.model"), ("train", VOWELS, "vowels.pickle")
    work = f"`train`, {len(clips_of([VOWELS.name], 'train')):,} clips"
    yield from _race(work, ours, peer, min(rounds, 2))


def folder(rounds: int) -> Iterator[Race]:
    _prepare()
    ours, peer = ("recognize", VOWELS, "--model", "vowels.model"), ("recognise", "vowels.pickle", VOWELS)
    work = f"`recognize`, {len(find_audio(VOWELS)):,} files"
    yield from _race(work, ours, peer, min(rounds, 3))


def one_file(rounds: int) -> Iterator[Race]:
    _prepare()
    ours, peer = ("recognize", WORD), ("recognise", "vowels.pickle", WORD)
    yield from _race("`recognize`, one file, `th`", ours, peer, rounds)


def first_run(rounds: int) -> Iterator[Figure]:
    """A fresh copy of the package, without compiled loops, stands for a new installation."""
    for is_writable, name in ((True, "First run"), (False, "First run, install folder not writable")):
        site = Path(tempfile.mkdtemp(dir=_scratch().name))
        package = site / "tonalasr"
        shutil.copytree(Path(tonalasr.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
        if is_writable:
            compileall.compile_dir(package, quiet=1)  # as pip does
        else:
            for module in list(package.rglob("__init__.py")):
                module.with_name("__pycache__").touch()  # unlike permissions, this stops root too
        variables = {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(site / "cache"), "NUMBA_CACHE_DIR": ""}
        yield Figure(name, str(_python(*OURS, "recognize", WORD, variables=variables)))


def usage(rounds: int) -> Iterator[Figure]:
    yield Figure("`--help`", str(_best(rounds, *OURS, "--help")))


def window(rounds: int) -> Iterator[Figure]:
    has_screen = sys.platform == "darwin" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
    variables = {} if has_screen else {"QT_QPA_PLATFORM": "offscreen"}
    cost = _best(rounds, "-c", _UNTIL_THE_WINDOW_IS_PAINTED, "gui", variables=variables)
    yield Figure("The app's window" + ("" if has_screen else ", off screen"), str(cost))


def memory(rounds: int) -> Iterator[Figure]:
    files = find_audio(VOWELS)
    _python(*OURS, "recognize", WORD)
    for chosen in (files[::100], files[::10]):
        cost = _python(*OURS, "recognize", *chosen)
        yield Figure(f"`recognize`, {len(chosen):,} files, `th`", str(cost))
    sentences = [clip.load().resampled(16000).samples for clip in clips_of(["thai-lotus"], "test")[:50]]
    soundfile.write(
        Path(_scratch().name, "long.wav"), np.resize(np.concatenate(sentences), 300 * 16000), 16000
    )
    cost = _python(*OURS, "recognize", "long.wav", "--connected")
    yield Figure("`recognize --connected`, five minutes, `th`", str(cost))
    yield Figure("`transcribe`, those five minutes", str(_python(*OURS, "transcribe", "long.wav")))
    yield Figure("`transcribe`, one word", str(_best(rounds, *OURS, "transcribe", WORD)))


def one_core(rounds: int) -> Iterator[Figure]:
    _prepare()
    cost = _python(*OURS, "recognize", VOWELS, "--model", "vowels.model", variables=ONE_THREAD)
    yield Figure("`recognize`, that folder, with `OMP_NUM_THREADS=1`", str(cost))


def scaling(rounds: int) -> Iterator[Figure]:
    _prepare()
    count = len(clips_of([VOWELS.name], "train"))
    yield Figure(
        f"`train`, {10 * count:,} clips", str(_python(*OURS, "train", *[VOWELS] * 10, "--out", "more.model"))
    )


def hour(rounds: int) -> Iterator[Figure]:
    rate, path = 44100, Path(_scratch().name, "hour.wav")
    sentences = [clip.load().resampled(rate).samples for clip in clips_of(["thai-lotus"], "test")[:20]]
    minute = np.resize(np.concatenate(sentences), 60 * rate)
    with soundfile.SoundFile(path, "w", rate, 1) as file:
        for _ in range(60):
            file.write(minute)
    for command, *options in (("features", "--out", "hour.npy"), ("pitch",)):
        _python(*OURS, command, WORD, *options)
        yield Figure(f"`{command}`, an hour at 44.1 kHz", str(_python(*OURS, command, path, *options)))
    path.unlink()
