import os
import subprocess
import sys

import pytest

SCRIPT = """
import contextlib, sys
import numpy as np
from tonalasr.audio.filtering import band_pass
from tonalasr.cli.output import progress_bars
from tonalasr.features.frames import power_spectrum

with progress_bars() if sys.argv[1] == "command" else contextlib.nullcontext():
    low = band_pass(np.ones(800), 8000, None, 500.0)
    print(round(float(power_spectrum(low[None, -4:], 4)[0, 0])), "numba.np.linalg" in sys.modules)
"""


@pytest.fixture
def run(tmp_path):
    """Calls two compiled loops in a new process, and gives (their answer, compiler loaded, errors)."""

    def call(caller, before=""):
        variables = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
        command = [sys.executable, "-c", before + SCRIPT, caller]
        done = subprocess.run(command, env=variables, capture_output=True, text=True, check=True)
        return *done.stdout.split(), done.stderr

    return call


def test_a_command_says_once_that_it_compiles_and_the_next_loads_no_compiler(run):
    answer, compiler, said = run("command")
    assert (answer, compiler) == ("16", "True")
    assert said.startswith("First use: compiling") and said.count("\n") == 1
    assert run("command") == ("16", "False", "")


def test_the_library_compiles_in_silence(run):
    assert run("library") == ("16", "True", "")


def test_without_a_cache_folder_a_command_works_and_says_what_to_set(run):
    refuse = (
        "from numba.core import caching\n"
        "def refuse(self): raise PermissionError\n"
        "caching._CacheLocator.ensure_cache_path = refuse\n"
    )
    answer, _, said = run("command", refuse)
    assert answer == "16" and "NUMBA_CACHE_DIR" in said and said.count("\n") == 1


@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
def test_an_emptied_cache_file_costs_one_compilation(run, tmp_path, suffix):
    run("library")
    for path in tmp_path.rglob("*" + suffix):
        path.write_bytes(b"")
    assert run("library") == ("16", "True", "")
    assert run("library") == ("16", "False", "")


def test_a_cache_that_cannot_be_written_costs_a_compilation(run):
    full = (
        "from numba.core import caching\n"
        "def full(*_): raise OSError(28, 'No space left on device')\n"
        "caching.IndexDataCacheFile._open_for_write = full\n"
    )
    answer, _, said = run("command", full)
    assert answer == "16" and "NUMBA_CACHE_DIR" in said and "Traceback" not in said
