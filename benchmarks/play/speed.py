"""Measures the frame rate, the time outside drawing, the time to the first screen, and memory. It needs Linux.

usage: xvfb-run -s "-screen 0 1280x720x24" python -m benchmarks.play.speed
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import ImageGrab

from clinic import Store
from game.levels import shipped_levels
from game.screens.rounds.play import PlayScreen
from game.scripted.guided import GuidedPlayer
from game.session.session import Session
from game.ui.window import Window
from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.live import GestureStream
from recognizer.sources import ArmSource, SimulatedArm

_SECONDS_PER_WORLD = 25


def first_screen_s(home: str) -> float:
    """Return the seconds from starting the program until its window shows more than a few colours."""
    start = time.monotonic()
    command = [sys.executable, "-m", "myosphere", "--port", "none"]
    with subprocess.Popen(command, env={**os.environ, "MYOSPHERE_HOME": home}, stderr=subprocess.DEVNULL) as program:
        try:
            while ImageGrab.grab((800, 260, 1000, 460)).getcolors(4):
                if program.poll() is not None:
                    sys.exit("The game ended before it showed a screen.")
                time.sleep(0.05)
            return time.monotonic() - start
        finally:
            program.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as home, Store(Path(home)) as store:
        patient = store.add_patient("Bench")
        print(f"first screen: {first_screen_s(home):.2f} s")
        arm = ArmSource(SimulatedArm())
        with Window(size=(1280, 720)) as window, GestureStream(arm) as stream:
            session = Session(store, patient, stream)
            session.calibrations.save(perform(SimulatedArm(), wizard_cues(DEFAULT_GESTURES)), DEFAULT_GESTURES)
            session.load()
            print(window.renderer)
            for level in {level.world: level for level in shipped_levels()}.values():
                play, player = session.play(level), GuidedPlayer()
                window.show(PlayScreen(window, session, play, window.quit))
                frames, updates, last = [], [], time.perf_counter()
                while play.round.time < _SECONDS_PER_WORLD:
                    arm.intend(*player.intent(play.round))
                    start = time.perf_counter()
                    window.update(start - last)
                    updates.append(time.perf_counter() - start)
                    window.draw()
                    frames.append(start - last)
                    last = start
                outside = 1000 * np.quantile(updates, 0.99)
                print(f"{level.id}: {1 / np.median(frames):.0f} frames/s, {outside:.1f} ms outside drawing (99 %)")
            session.end()
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
