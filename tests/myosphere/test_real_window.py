"""The real program in a real window under Xvfb, with real key presses and signals."""

import ctypes
import os
import shutil
import signal
import struct
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from clinic import Plan, Store
from clinic.handover import write_plan_file
from tests.fakes.dongle import FakeDongle
from tests.fakes.peripheral import wait_until

pytestmark = pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")


class VirtualDisplay:
    def __init__(self, name):
        self.name = name

    @contextmanager
    def game(self, *arguments):
        command = [sys.executable, "-m", "myosphere", *map(str, arguments)]
        where = {"env": {**os.environ, "DISPLAY": self.name}, "cwd": Path(__file__).parents[2]}
        with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8", **where) as program:
            try:
                yield program
            finally:
                program.kill()

    def xdotool(self, *arguments):
        environment = {**os.environ, "DISPLAY": self.name}
        return subprocess.check_output(["xdotool", *arguments], env=environment, timeout=60)

    def windows(self):
        return {int(each) for each in self.xdotool("search", "--sync", "--onlyvisible", "--name", "Myosphere").split()}

    def close(self, window):
        """Send what a window manager sends when a window's close button is clicked."""
        x11, word = ctypes.CDLL("libX11.so.6"), ctypes.c_ulong
        x11.XOpenDisplay.restype = ctypes.c_void_p
        display = ctypes.c_void_p(x11.XOpenDisplay(self.name.encode()))
        protocols, delete = (x11.XInternAtom(display, name, 0) for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
        client_message = struct.pack("iLiPLLil", 33, 0, 1, 0, window, protocols, 32, delete).ljust(192, b"\0")
        x11.XSendEvent(display, word(window), 0, word(0), client_message)
        x11.XCloseDisplay(display)


@pytest.fixture(scope="module")
def display():
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1024x600x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="ascii") as server:
        yield VirtualDisplay(f":{server.stdout.readline().strip()}")
        server.terminate()


def test_a_newcomer_plays_by_keyboard_and_stopping_keeps_the_round(display, home, tmp_path):
    def rounds():
        return [record for patient in store.patients() for record in store.rounds(patient)]

    with Store(home) as store, display.game("--port", tmp_path / "no-dongle") as program:
        display.xdotool("windowfocus", "--sync", str(*display.windows()), "key", "Right", "Return")
        deadline = time.monotonic() + 90
        while not any(record.repetitions for record in rounds()) and time.monotonic() < deadline:
            display.xdotool("keydown", "Up", "sleep", "2.5", "keyup", "Up", "sleep", "1")
        program.terminate()
        assert "Traceback" not in program.communicate(timeout=30)[1]
        [record] = rounds()
    assert (record.source, record.outcome, list(record.gestures)) == ("simulated", "quit", ["fist"])
    assert not (home / "errors.log").exists()


@pytest.mark.parametrize("ending", ["SIGINT", "SIGHUP"])
def test_ctrl_c_and_closing_the_terminal_release_the_armband(display, ending):
    with FakeDongle() as dongle, display.game("--port", dongle.port) as program:
        wait_until(lambda: dongle.armband.streaming and dongle.armband.stays_awake, 60)
        program.send_signal(getattr(signal, ending))
        assert "Traceback" not in program.communicate(timeout=30)[1]
        assert program.returncode == 130
        assert not (dongle.armband.connected or dongle.busy)


def test_a_second_copy_keeps_its_plan_and_gives_way_and_closing_releases_the_armband(display, home, tmp_path):
    with Store(home) as store:
        patient = store.add_patient("Ann")
    with Store(shutil.copytree(home, tmp_path / "clinic")) as clinic:
        clinic.plans.add(patient, Plan(dose=77))
        plan = write_plan_file(clinic, patient, tmp_path)
    with Store(home) as store, FakeDongle() as dongle, display.game("--port", dongle.port) as first:
        wait_until(lambda: dongle.armband.streaming, 60)
        [window] = display.windows()
        with display.game(plan, "--port", dongle.port) as second:
            wait_until(lambda: len(display.windows()) == 2, 60)
            display.close(*display.windows() - {window})
            assert "already open" in second.communicate(timeout=30)[1]
        assert store.plans.waiting(patient).plan.dose == 77
        display.close(window)
        assert "Traceback" not in first.communicate(timeout=30)[1]
        assert first.returncode == 0
        assert not (dongle.armband.connected or dongle.busy)
