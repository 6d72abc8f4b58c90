import os
import subprocess
import sys
import venv

import pytest

import run


@pytest.mark.skipif(sys.platform != "linux", reason="the C locale stands in for a Windows code page")
def test_an_environment_in_a_thai_folder_starts_in_any_code_page(tmp_path, monkeypatch):
    root = tmp_path / "เสียง"
    venv.create(root / ".venv")
    (root / "gui").mkdir()
    (root / "gui/probe.py").write_text("print('found')")
    [site] = root.glob(".venv/lib/*/site-packages")
    (site / "_editable_impl_tonalasr.pth").write_text(f"{root}\n{root}/gui\n", encoding="utf-8")
    monkeypatch.setattr(run, "ROOT", root)
    monkeypatch.setattr(run, "ENVIRONMENT", root / ".venv")
    run.make_paths_relative()
    variables = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert (
        subprocess.check_output([root / ".venv/bin/python", "-c", "import probe"], env=variables)
        == b"found\n"
    )


def test_a_missing_wheel_is_one_line_and_a_dead_network_is_not_taken_for_one():
    log = "ERROR: Could not find a version\nERROR: No matching distribution found for numba>=0.61\n"
    line = run.why_pip_failed(log)
    assert line.startswith("error: numba has no ready-made package for Python 3.") and "\n" not in line
    assert "see pip's message" in run.why_pip_failed("WARNING: Retrying (Retry(total=4))\n" + log)
