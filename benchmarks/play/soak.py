"""Plays for simulated hours in one process, through the real screens, to find leaks and slow-downs. It needs Linux.

A step is 80 ms of play, through the simulated arm, the guard, the recognizer, the rules, the log and the scene. It is
timed in the thread's processor time, and every 25th step is drawn. The reference is the time of a fixed piece of work
on a recognizer that is reset each time, so it shows when the machine's own speed changes.

usage: xvfb-run python -m benchmarks.play.soak [HOURS [LINES]]
"""

import os
import sys
import threading
import time
from pathlib import Path

import numpy as np

from benchmarks.play.simulated_patient import simulated_patient
from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer.calibration import Calibration
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.live import Recognizer
from recognizer.recording import Samples
from recognizer.sources import SimulatedArm

_STEP_S, _DRAW_EVERY = 0.08, 25


def resident_mb() -> float:
    return int(Path("/proc/self/statm").read_text("ascii").split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def reference_s(recognizer: Recognizer, samples: Samples) -> float:
    recognizer.restart()
    start = time.thread_time()
    recognizer.feed(samples)
    return time.thread_time() - start


def main(hours: float = 10.0, lines: float = 10.0) -> None:
    recording = perform(SimulatedArm(), wizard_cues(DEFAULT_GESTURES))
    spare = Recognizer(Calibration.fit(recording))
    with simulated_patient(severity=0.3, reaction_s=0.35, offscreen=False) as patient:
        print(f"Simulated; drawn by {patient.window.renderer}")
        print("hour  usual MB  peak MB  step ms  99 % ms  reference ms  threads  files  rounds  repetitions")
        for line in range(1, int(lines) + 1):
            steps, references, memory = [], [], []
            while patient.clock.now < 3600 * hours * line / lines:
                patient.react()
                playing, start = patient.playing, time.thread_time()
                patient.frame(_STEP_S)
                if playing:
                    steps.append(time.thread_time() - start)
                if round(patient.clock.now / _STEP_S) % _DRAW_EVERY == 0:
                    patient.window.draw()
                    memory.append(resident_mb())
                elif round(patient.clock.now / _STEP_S) % _DRAW_EVERY == _DRAW_EVERY // 2:
                    references.append(reference_s(spare, recording.samples[:16]))
            usual, slow = 1000 * np.quantile(steps, [0.5, 0.99])
            print(
                f"{patient.clock.now / 3600:4.1f} {np.median(memory):9.0f} {max(memory):8.0f} {usual:8.2f} {slow:8.2f}",
                f"{1000 * np.median(references):13.2f} {threading.active_count():8}",
                f"{len(list(Path('/proc/self/fd').iterdir())):6} {len(patient.store.rounds(patient.patient)):7}",
                f"{patient.repetitions():12}",
                flush=True,
            )


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
