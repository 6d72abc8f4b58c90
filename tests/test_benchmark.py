import subprocess
import sys

import pytest

from experiments.benchmarks.commands import METER
from experiments.benchmarks.library import Race, race
from experiments.benchmarks.speed import lines


def test_the_fastest_peer_comes_first():
    fastest, slower = lines(Race("job", 0.001, {"slow": 0.9, "quick": 0.0015}))
    assert fastest == ("job", "1 ms", "quick", "1.5 ms", "**1.5×**")
    assert slower == ("", "", "slow", "0.90 s", "900.0×")


def test_the_sides_take_turns_on_the_same_items_after_warming_up():
    calls = []
    ours, peer = (lambda item, side=side: calls.append(f"{side}{item}") for side in "ab")
    race("job", ours, {"peer": peer}, [1, 2], rounds=2, units=1)
    assert calls == ["a1", "b1", *["a1", "a2", "b1", "b2"] * 2]


@pytest.mark.skipif(sys.platform == "win32", reason="the meter needs wait4")
def test_the_meter_reports_the_memory_of_the_command_alone():
    def peak_mb(code):
        return float(subprocess.check_output([sys.executable, METER, "-c", code]).split()[2])

    assert peak_mb("b'x' * 100_000_000") - peak_mb("pass") == pytest.approx(100, abs=10)
