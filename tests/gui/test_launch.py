import os
import subprocess
import sys

import pytest
import typer

from tonalasr.cli import launch
from tonalasr.errors import TonalasrError
from tonalasr_gui import display

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these are the ways of Linux displays")


@pytest.fixture
def headless(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(launch, "demo", lambda: print("the demo"))


@pytest.mark.parametrize(
    ("variables", "reason"),
    [
        ({}, "there is no display"),
        ({"DISPLAY": "{folder}/dead-socket"}, "the display cannot be reached"),
        ({"QT_QPA_PLATFORM": "offscreen"}, "QT_QPA_PLATFORM is offscreen"),
    ],
)
def test_without_a_window_the_demo_runs_after_one_line(
    headless, monkeypatch, capsys, tmp_path, variables, reason
):
    for name, value in variables.items():
        monkeypatch.setenv(name, value.format(folder=tmp_path))
    monkeypatch.setattr(display, "_WAIT_S", 120)
    launch.start()
    printed = capsys.readouterr()
    assert printed.out == "the demo\n"
    assert reason in printed.err
    assert printed.err.count("\n") == 1


def test_a_display_that_hangs_is_given_up(headless, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(display, "_TRIAL", "import time; time.sleep(600)")
    monkeypatch.setattr(display, "_WAIT_S", 0.1)
    with pytest.raises(TonalasrError, match="does not answer"):
        launch.gui()


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libEGL.so.1", "libegl1"),
        ("libxcb-cursor.so.0", "libxcb-cursor0"),
        ("libdbus-1.so.3", "libdbus-1-3"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
    ],
)
def test_a_missing_system_library_is_named_with_its_package(library, package):
    cause = display.cause_of(
        f"ImportError: {library}: cannot open shared object file: No such file or directory"
    )
    assert cause.startswith(f"the system library {library}, which") and cause.endswith(f"package {package}")


def test_with_a_display_the_app_opens(monkeypatch):
    monkeypatch.setattr(display, "why_no_window", lambda allow_invisible: None)
    monkeypatch.setattr("tonalasr_gui.app.main", lambda paths: 7)
    with pytest.raises(typer.Exit) as ending:
        launch.start()
    assert ending.value.exit_code == 7


def test_the_window_needs_no_library_and_closing_it_during_stubborn_work_exits_cleanly(tmp_path):
    script = """
import sys, time
from tonalasr_gui import app
assert not {"numpy", "numba", "pyqtgraph"} & set(sys.modules)
from tonalasr_gui.shell import Shell

def close_during_work(shell, paths):
    started = shell.workspace.tasks.post
    shell.workspace.job.start("", lambda _: (started(shell.window.close), time.sleep(600)), print, "")

Shell.open_paths = close_during_work
sys.exit(app.main())
"""
    variables = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "TONALASR_HOME": str(tmp_path)}
    run = subprocess.run(
        [sys.executable, "-c", script], env=variables, capture_output=True, text=True, timeout=300
    )
    assert (run.returncode, "Traceback" in run.stderr) == (0, False), run.stderr
    assert "geometry" in (tmp_path / "app.ini").read_text()
