"""The streaming recognizer that the thread, `recognize`, the demo and the benchmarks all run."""

import numpy as np

from recognizer.calibration.model import Calibration
from recognizer.gestures import REST, GestureEvent
from recognizer.models.features import LONGEST, STEP, Windower
from recognizer.models.latch import Latch, LatchSettings
from recognizer.recording import RATE, Samples

_LATCH = LatchSettings(on=0.75, on_steps=6, off=0.3, off_steps=5, wary_steps=30, wary_on_steps=20)
_BATCH = 256 * STEP  # Bounds the memory that a long recording needs.
_STRONGEST = 2.0


class Recognizer:
    """Gives the same events however the samples are split between calls."""

    def __init__(self, calibration: Calibration) -> None:
        self.gestures = calibration.gestures
        self._evidence = calibration.evidence
        self.restart()

    def restart(self, position: int = 0) -> None:
        """Forget the signal so far, as after a gap. The next sample is number `position` of the stream."""
        self._windower = Windower()
        self._latch = Latch(_LATCH)
        self._origin, self._used = position, 0

    def feed(self, samples: Samples) -> list[GestureEvent]:
        """An event for every fourth sample."""
        return [event for at in range(0, len(samples), _BATCH) for event in self._decide(samples[at : at + _BATCH])]

    def _decide(self, samples: Samples) -> list[GestureEvent]:
        windows = self._windower.push(samples)
        if not len(windows):
            return []
        evidence = self._evidence.weigh(windows)
        closeness = np.exp(-2 * (evidence.distance - evidence.distance.min(axis=1, keepdims=True)))
        probabilities = (evidence.posterior + closeness / closeness.sum(axis=1, keepdims=True)) / 2
        events = []
        for chances, strengths in zip(probabilities, evidence.strength, strict=True):
            self._used += STEP
            held = self._latch.step(chances) if self._used >= LONGEST else 0
            strength = min(max(float(strengths[held]), 0.0), _STRONGEST) if held else 0.0
            time = (self._origin + self._used - 1) / RATE
            events.append(GestureEvent(time, self.gestures[held - 1] if held else REST, strength, float(chances[held])))
        return events
