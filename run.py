"""Runs tonalasr from a clone, first installing it into .venv if need be.

python3 run.py               the app, or a terminal demo where there is no display
python3 run.py test [...]    the tests; further words go to pytest
python3 run.py setup         only install, with the development tools
python3 run.py COMMAND ...   any tonalasr command
"""

import hashlib
import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def make_paths_relative() -> None:
    """The clone's path goes into a `.pth` file as UTF-8, but Python 3.11 reads it in the locale's code page.

    With a Thai folder name on Windows, the environment would then never start again.
    """
    for file in (
        f for site in ("Lib", "lib/*") for f in ENVIRONMENT.glob(f"{site}/site-packages/*tonalasr*.pth")
    ):
        if not file.read_bytes().isascii():
            folders = (os.path.relpath(folder, file.parent) for folder in (ROOT, ROOT / "gui"))
            file.write_text("\n".join(folders) + "\n", encoding="ascii")


def why_pip_failed(log: str) -> str:
    missing = re.search(r"No matching distribution found for ([\w.-]+)", log)
    if missing is None or "Retrying" in log:
        return f"{log}error: the installation failed; see pip's message above"
    python = f"Python {sys.version_info[0]}.{sys.version_info[1]} on {sysconfig.get_platform()}"
    return f"error: {missing[1]} has no ready-made package for {python}; use a 64-bit Python 3.11 to 3.13"


def install(extras: str) -> None:
    """Again only when pyproject.toml has changed, the clone has moved, or more is wanted."""
    stamp = ENVIRONMENT / "installed.txt"
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    make_paths_relative()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (state + extras, state + "[dev]"):
        return
    print("Installing tonalasr into .venv; this takes a minute or two, once.", file=sys.stderr)
    is_usable = stamp.exists() and PYTHON.exists()
    fresh = ["--clear"] if (ENVIRONMENT / "trying.txt").exists() else []  # what another Python left of a try
    if not is_usable and subprocess.call([sys.executable, "-m", "venv", *fresh, str(ENVIRONMENT)]):
        sys.exit("error: could not make .venv; on Debian or Ubuntu, install python3-venv")
    if not is_usable:
        (ENVIRONMENT / "trying.txt").touch()
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    done = subprocess.run(
        [*pip, "--only-binary=:all:", "--editable", f".{extras}"], cwd=ROOT, capture_output=True
    )
    make_paths_relative()
    if done.returncode:
        sys.exit(why_pip_failed((done.stdout + done.stderr).decode(errors="replace")))
    (ENVIRONMENT / "trying.txt").unlink(missing_ok=True)
    stamp.write_text(state + extras)


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python gets to run
        sys.exit("error: tonalasr needs Python 3.11 or newer")
    task = words[0] if words else ""
    install("[dev]" if task in ("test", "setup") else "")
    if task == "setup":
        return 0
    if task == "test":
        return subprocess.call(
            [str(PYTHON), "-m", "pytest", "-n", "2", "--dist", "loadfile", *words[1:]], cwd=ROOT
        )
    return subprocess.call([str(PYTHON), "-m", "tonalasr", *words])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
