"""Times one step of the recognizer, a fit, and the start of `recognize`. Run it on a quiet machine."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer.calibration.cues import perform, warm_up_cues, wizard_cues
from recognizer.calibration.wizard import Wizard
from recognizer.live import GestureStream, Recognizer
from recognizer.recordings import write_recording
from recognizer.sources import Replay, SimulatedArm
from recognizer.sources.paced import ManualClock


def median_seconds(work: Callable[[], object], times: int) -> float:
    taken = []
    for _ in range(times):
        start = time.perf_counter()
        work()
        taken.append(time.perf_counter() - start)
    return median(taken)


def measure() -> dict[str, float]:
    """Take the times on the simulated arm with five gestures. They do not depend on whose signal it is."""
    recording = perform(SimulatedArm(), wizard_cues(DEFAULT_GESTURES))
    wizard = Wizard(DEFAULT_GESTURES)
    wizard.recorder.feed(recording.samples)
    clock = ManualClock()
    with GestureStream(Replay(recording, clock), Recognizer(wizard.finish()), threaded=False, clock=clock) as stream:
        events = stream.subscribe()

        def step() -> None:
            clock.advance(0.02)
            stream.pump()
            assert len(events.take()) == 1

        step_ms = 1000 * median_seconds(step, 5000)
    with tempfile.TemporaryDirectory() as folder:

        def run(*arguments: object) -> None:
            command = [sys.executable, "-m", "myosphere", *map(str, arguments), "--patient", "bench"]
            subprocess.run(command, env={**os.environ, "MYOSPHERE_HOME": folder}, check=True, capture_output=True)

        file = Path(folder) / "take.csv"
        write_recording(recording, file)
        run("calibrate", "--from", file)
        for day in range(3):
            write_recording(perform(SimulatedArm(sitting=day + 1), warm_up_cues(DEFAULT_GESTURES)), file)
            run("calibrate", "--refit", "--from", file)
        write_recording(recording[:200], file)
        start_up = median_seconds(lambda: run("recognize", file), 5)
    return {"step ms": step_ms, "fit and review s": median_seconds(wizard.finish, 5), "start-up s": start_up}


if __name__ == "__main__":
    print(measure())
