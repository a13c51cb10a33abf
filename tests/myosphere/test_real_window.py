"""The real program in a real window under Xvfb, with real key presses."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from clinic import Store

pytestmark = pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")


@pytest.fixture
def display():
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1024x600x24"], stdout=subprocess.PIPE, text=True
    )
    with server:
        yield {**os.environ, "DISPLAY": f":{server.stdout.readline().strip()}"}
        server.terminate()


def test_a_newcomer_plays_by_keyboard_and_stopping_keeps_the_round(display, home, tmp_path):
    def xdotool(*arguments):
        subprocess.run(["xdotool", *arguments], env=display, check=True, timeout=60, capture_output=True)

    def rounds():
        return [record for patient in store.patients() for record in store.rounds(patient)]

    command = [sys.executable, "-m", "myosphere", "--port", str(tmp_path / "no-dongle")]
    with (
        Store(home) as store,
        subprocess.Popen(command, env=display, cwd=Path(__file__).parents[2], stderr=subprocess.PIPE) as program,
    ):
        try:
            xdotool("search", "--sync", "--onlyvisible", "--name", "Myosphere", "windowfocus", "--sync")
            xdotool("key", "Right", "Return")
            deadline = time.monotonic() + 90
            while not any(record.repetitions for record in rounds()) and time.monotonic() < deadline:
                xdotool("keydown", "Up", "sleep", "0.8", "keyup", "Up", "sleep", "0.8")
        finally:
            program.terminate()
        assert b"Traceback" not in program.communicate(timeout=30)[1]
        [record] = rounds()
    assert (record.source, record.outcome, list(record.gestures)) == ("simulated", "quit", ["fist"])
