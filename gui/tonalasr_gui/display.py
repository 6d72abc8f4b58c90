"""Whether a window can open here. Qt aborts the process when it cannot, so another process tries first."""

import os
import re
import subprocess
import sys

_WAIT_S = 10
_INVISIBLE = ("offscreen", "minimal")
_PACKAGED_WITH = {
    "libglib-2.0": "libglib2.0",
    "libgthread-2.0": "libglib2.0",
    "libgssapi_krb5": "libgssapi-krb5",
}
_TRIAL = "from PySide6.QtWidgets import QApplication; print(QApplication([]).platformName())"


def why_no_window(*, allow_invisible: bool = False) -> str | None:
    """One line on why the app cannot open, or None if it can."""
    platform = os.environ.get("QT_QPA_PLATFORM", "").partition(":")[0]
    if platform in _INVISIBLE and not allow_invisible:
        return f"QT_QPA_PLATFORM is {platform}, so no window would be seen"
    has_display = platform or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if not has_display and sys.platform not in ("win32", "darwin"):
        return "there is no display"
    try:
        trial = subprocess.run(
            [sys.executable, "-P", "-c", _TRIAL],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_WAIT_S,
            env={**os.environ, "QT_DEBUG_PLUGINS": "1", "QT_FORCE_STDERR_LOGGING": "1"},
        )
    except subprocess.TimeoutExpired:
        return "the display does not answer"
    except OSError as error:
        return f"Qt could not be tried: {error.strerror}"
    if trial.returncode:
        return cause_of(trial.stderr)
    if trial.stdout.strip() in _INVISIBLE and not allow_invisible:
        return "there is no display"
    return None


def _package_of(library: str) -> str:
    """Debian names most after the library and its version, as libegl1 for libEGL.so.1."""
    name, _, version = library.lower().partition(".so")
    name = _PACKAGED_WITH.get(name, name)
    return name + "-" * name[-1].isdigit() + version.strip(".").partition(".")[0]


def cause_of(log: str) -> str:
    """The reason in what a failed Qt wrote."""
    if missing := re.search(r"([\w.+-]+\.so[\d.]*): cannot open shared object", log):
        cause = f"the system library {missing[1]}, which Qt needs, is not installed"
        return f"{cause}; on Debian and Ubuntu, install the package {_package_of(missing[1])}"
    if failure := re.search(r"^(?:Import|ModuleNotFound)Error: (.+)", log, re.MULTILINE):
        return f"Qt cannot be loaded: {failure[1]}"
    return "the display cannot be reached"
