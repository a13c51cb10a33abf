"""OpenAL reads its settings once per process, so whatever opens a device runs in a process of its own."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

from game.sound.effects import render_effect
from game.sound.instruments import RATE
from game.sound.music import render_music
from game.sound.playback import Sounds

PRELUDE = """
import threading, time
from game.sound.playback import Sounds
from game.ui.window import Window

def frames(sounds, seconds, speed=1):
    for _ in range(round(seconds / 0.02)):
        sounds.update(0.02 * speed)
        time.sleep(0.02)

def ready(sounds, name):
    while not sounds._renderer.file_of(name):
        time.sleep(0.01)
"""


@pytest.fixture
def run(tmp_path):
    """Runs a script against OpenAL's driver that records to a file, and returns what it printed."""
    settings, scratch = tmp_path / "openal.conf", tmp_path / "Zoë's scratch"
    settings.write_text(f"frequency={RATE}\nchannels=stereo\nsample-type=int16\n[wave]\nfile={tmp_path / 'out.wav'}\n")
    scratch.mkdir()

    def run(script, drivers="wave"):
        if sys.platform == "darwin":
            pytest.skip("the OpenAL of macOS cannot record to a file")
        changes = {"ALSOFT_CONF": settings, "ALSOFT_DRIVERS": drivers, "MYOSPHERE_NO_SOUND": "", "TMPDIR": scratch}
        done = subprocess.run(
            [sys.executable, "-c", PRELUDE + script],
            env=os.environ | {name: str(value) for name, value in changes.items()},
            cwd=Path(__file__).parents[3],
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert (done.returncode, done.stderr) == (0, "")
        assert not list(scratch.iterdir())
        return done.stdout.strip()

    return run


def recorded(folder):
    data = (folder / "out.wav").read_bytes()
    return np.frombuffer(data[data.index(b"data") + 8 :], "<i2").reshape(-1, 2) / 32768


def gain_of(sound, recording):
    """How strongly the sound is present in the recording, where it fits best."""
    size = 1 << (len(recording) + len(sound)).bit_length()
    match = np.fft.irfft(np.fft.rfft(recording[:, 0], size) * np.fft.rfft(sound[:, 0], size).conj())
    return match.max() / np.square(sound[:, 0]).sum()


@pytest.mark.parametrize(("enabled", "variable"), [(False, ""), (True, "1")])
def test_switched_off_it_does_nothing(enabled, variable, monkeypatch, capfd):
    monkeypatch.setenv("MYOSPHERE_NO_SOUND", variable)
    monkeypatch.setattr("game.sound.playback.open_device", lambda: pytest.fail("opened the device"))
    sounds = Sounds(enabled)
    sounds.music("menu")
    sounds.play("star")
    sounds.set_volume(0.5, 0.5)
    sounds.update(0.1)
    assert not sounds.available
    assert not any(thread.name.startswith("sound") for thread in threading.enumerate())
    sounds.close()
    assert capfd.readouterr() == ("", "")


def test_without_a_device_it_is_silent_and_idle(run):
    script = """
sounds = Sounds()
sounds.music("menu"); sounds.play("star"); sounds.update(0.1)
print(sounds.available, threading.active_count())
sounds.close()
"""
    assert run(script, drivers="absent") == "False 1"


def test_an_effect_reaches_the_device_once_and_at_its_volume_with_a_window_open(run, tmp_path):
    run("""
with Window(offscreen=True, size=(64, 64)):
    sounds = Sounds()
    sounds.set_volume(0.5, 1)
    ready(sounds, "choose")
    sounds.play("choose"); sounds.play("choose")
    frames(sounds, 0.7)
    sounds.close(); sounds.close(); sounds.play("choose")
""")
    assert gain_of(render_effect("choose"), recorded(tmp_path)) == pytest.approx(0.33, abs=0.03)


def test_music_goes_on_when_asked_for_again_then_gives_way_and_ends(run, tmp_path):
    run("""
sounds = Sounds()
sounds.music("night"); sounds.music("menu")
ready(sounds, "menu")
frames(sounds, 0.5, speed=20)
sounds.music("menu")
frames(sounds, 0.6)
sounds.music("night")
frames(sounds, 1.1, speed=20)
sounds.music(None)
frames(sounds, 0.6, speed=20)
sounds.close()
""")
    recording, part = recorded(tmp_path), slice(RATE // 4, RATE)
    for name in ("menu", "night"):
        assert gain_of(render_music(name)[part], recording) == pytest.approx(1, abs=0.08)
    assert abs(recording[-RATE // 4 :]).max() < 1e-3


@pytest.mark.parametrize(("drivers", "expected"), [("null", "True"), ("absent", "False")])
def test_doctor_tells_whether_there_is_a_device(run, drivers, expected):
    script = "from myosphere.doctor import checking, computer; print(checking.run_check(computer.sound).ok)"
    assert run(script, drivers) == expected


def test_the_rolling_sound_rises_with_the_speed_and_ends_with_it(run, tmp_path):
    run("""
sounds = Sounds()
ready(sounds, "rolling")
for speed in (0.2, 1, 0):
    sounds.roll(speed)
    frames(sounds, 0.5, speed=4)
sounds.close()
""")
    recording = recorded(tmp_path)[:, 0]
    heard = recording[np.flatnonzero(abs(recording) > 0.002)[0] : np.flatnonzero(abs(recording) > 0.002)[-1]]
    slow, fast = (
        np.count_nonzero(np.diff(part > 0)) for part in (heard[: RATE // 4], heard[-RATE // 3 :][: RATE // 4])
    )
    assert fast > 1.4 * slow and abs(recording[-RATE // 8 :]).max() < 1e-3
