import json
import re
import sys

import pytest

import tonalasr
from tonalasr.audio.files import write_audio
from tonalasr.audio.synthesis import synthesize
from tonalasr.cli import main


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Calls the command in a folder with three words, and gives (status, output, errors)."""
    monkeypatch.chdir(tmp_path)
    words = {"1.wav": "ตา", "[b]2.wav": "สี่", "3.flac": "หมู"}
    for name, text in words.items():
        write_audio(tmp_path / "c" / name, synthesize(tonalasr.pronounce(text), "th"))
    rows = "".join(f"{name},me,{text}\n" for name, text in words.items())
    (tmp_path / "c/manifest.csv").write_text("path,speaker,text\n" + rows, "utf-8")

    def call(*words):
        monkeypatch.setattr(sys, "argv", ["tonalasr", *words])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        # These lines depend on the cache and the clock.
        err = re.sub(r"(?m)^(First use: .*|[\w ]+: \d+%)\n", "", err)
        return (
            ended.value.code,
            [json.loads(line) for line in out.splitlines()] if "--json" in words else out,
            err,
        )

    return call
