"""Runs `real_audio_scenario.py` in a real window, on a display and a sound server of its own."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

PROGRAMS = ("Xvfb", "pulseaudio", "pactl", "paplay")


def serve(stack, command, **options):
    server = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL, **options))
    stack.callback(server.terminate)
    return server


@pytest.fixture
def desktop(needs):
    """The variables that lead to the two servers. What is played comes out of the microphone."""
    needs(
        all(map(shutil.which, PROGRAMS)), f"{', '.join(PROGRAMS)}: install those in .ci/debian-packages.txt"
    )
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())  # short enough for a socket's path
        screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp"]
        number = serve(stack, screen, stdout=subprocess.PIPE, text=True).stdout.readline().strip()
        assert number, "Xvfb did not start"
        variables = {
            **os.environ,
            **dict.fromkeys(("HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"), folder),
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "DISPLAY": f":{number}",
            "PULSE_SERVER": f"unix:{folder}/sound",
            "QT_AUDIO_BACKEND": "pulseaudio",
            "QT_QPA_PLATFORM": "xcb",
        }
        modules = (
            f"module-native-protocol-unix socket={folder}/sound auth-anonymous=1",
            "module-null-sink sink_name=room norewinds=1",
            "module-remap-source master=room.monitor source_name=microphone",
        )
        command = ["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--disable-shm=yes"]
        sound = serve(stack, [*command, *(f"--load={module}" for module in modules)], env=variables)
        for _ in range(600):
            if not subprocess.run(
                ["pactl", "set-default-source", "microphone"], env=variables, capture_output=True
            ).returncode:
                break
            assert sound.poll() is None, "PulseAudio did not start"
            time.sleep(0.1)
        yield variables


def test_record_label_train_and_recognise_through_a_real_microphone(desktop):
    scenario = Path(__file__).with_name("real_audio_scenario.py")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", scenario]
    run = subprocess.run(command, env=desktop, capture_output=True, text=True, timeout=900)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "1 passed" in run.stdout
