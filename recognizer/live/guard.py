"""Keeps what is not muscle from becoming a command, whichever recognizer is in use."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from myosphere_core.arrays import Floats
from myosphere_core.gestures import REST, GestureEvent
from recognizer.live import faults
from recognizer.live.faults import Fault
from recognizer.live.glitches import GlitchFilter
from recognizer.models.contact import BAND_WIDE, CONTACT_WINDOW, Tolerance, contact, silenced
from recognizer.models.features import STEP, Windower
from recognizer.recording import CHANNELS, Samples, no_samples

# Times are in steps of 20 ms.
_AFTER_GLITCH, _AFTER_ARTEFACT = 3, 15  # Until the first has shown what it is, and the second has left every window.
_STRAIN = 40  # One loose sensor gathers this in 0.8 s; a flat one, or several, sooner.
_CALM = {faults.SENSOR: 50, faults.GARBLED: 50, faults.BAND_OFF: 75}
_MOST, _HALF = 6, 4  # Of the sensors.
_SILENT = 0.3  # Variance. On an arm, most sensors stay above 0.5.
_RANDOM = 45.0**2  # Variance. That of random bytes is 74 squared.
_MOST_CLIPPED = 0.04
_REMEMBERED = 50
_BATCH = 64 * STEP


class SignalGuard:
    """Doubt is silent: no new command starts while it lasts. Doubt that goes on becomes a `fault`."""

    def __init__(self) -> None:
        self.tolerance = Tolerance()
        self.fault: Fault | None = None
        self._levels = deque[Floats](maxlen=_REMEMBERED)
        self._strain = self._calm = self._off_for = 0
        self.restart()

    def restart(self) -> None:
        """After a gap. A fault stands until the signal has proved good."""
        self._glitches = GlitchFilter()
        self._windower, self._heard = Windower(CONTACT_WINDOW), 0
        self._spare = no_samples()
        self.doubt, self._in_force, self._misled = 0, REST, False

    def levels(self) -> Floats:
        """What was not muscle on each sensor, for a good part of the last second."""
        levels = np.sort([*self._levels.copy()] or np.zeros((1, CHANNELS)), axis=0)
        usual: Floats = levels[len(levels) * 2 // 3]
        return usual

    def steps(self, samples: Samples) -> Iterator[Samples]:
        """Each whole step as a recognizer should hear it. `fault` and `doubt` are about the step last given."""
        samples = np.concatenate([self._spare, samples]) if len(self._spare) else samples
        whole = len(samples) // STEP * STEP
        self._spare = samples[whole:]
        for start in range(0, whole, _BATCH):
            batch = samples[start : min(start + _BATCH, whole)]
            windows = self._windower.push(batch).swapaxes(1, 2)
            found = contact(windows)
            for step, window in enumerate(windows):
                used = silenced(batch[step * STEP : (step + 1) * STEP], self.tolerance.left_out)
                mended = self._glitches.mend(used)
                self.doubt = max(self.doubt - 1, _AFTER_GLITCH * (mended is not used))
                self._heard += STEP
                if self._heard >= CONTACT_WINDOW:
                    self._judge(window, found.glimpsed[step], found.seen[step], found.variance[step])
                yield mended

    def vet(self, event: GestureEvent, doubt: int) -> GestureEvent:
        """Under doubt a command may go on or end, but none may start."""
        starts = event.gesture not in (self._in_force, REST)
        self._misled = starts and (self._misled or doubt == _AFTER_ARTEFACT)
        if starts and (doubt or self._misled):
            event = replace(event, gesture=REST, strength=0.0)
        self._in_force = event.gesture
        return event

    def calls_for_restart(self) -> bool:
        """Whether the recognizer clings to a command that an artefact gave it, though the artefact is over."""
        if self.doubt or not self._misled:
            return False
        self._misled = False
        return True

    def _judge(self, window: Floats, glimpsed: Floats, seen: Floats, variance: Floats) -> None:
        tolerance = self.tolerance
        self._levels.append(seen)
        levels, variances = tolerance.counted(seen).tolist(), sorted(variance.tolist())
        bad = sum(level > tolerance.hum for level in levels)
        off = sum(level > tolerance.hum * BAND_WIDE for level in levels) >= _MOST or variances[_MOST - 1] < _SILENT
        garbled = variances[0] > _RANDOM and np.mean(np.abs(window) >= 127) < _MOST_CLIPPED
        self._off_for = _CALM[faults.BAND_OFF] if off or bad >= _HALF else max(self._off_for - 1, 0)
        if weight := 2 if off or garbled or bad > 1 or max(levels) == np.inf else bad:
            # A real onset often looks smooth for a step or two, so doubt outlasts an artefact by its own length only.
            self.doubt = min(self.doubt + 2 * weight, _AFTER_ARTEFACT)
            self._calm, self._strain = 0, min(self._strain + weight, _STRAIN)
            if self.fault or self._strain == _STRAIN:
                self.fault = faults.GARBLED if garbled else faults.BAND_OFF if self._off_for else faults.SENSOR
                self._in_force = REST
            return
        self._calm, self._strain = self._calm + 1, max(self._strain - 1, 0)
        if max(tolerance.counted(glimpsed).tolist()) > tolerance.hum / 2:
            self.doubt = max(self.doubt, 1)
        if self.fault and self._calm >= _CALM[self.fault]:
            self.fault = None
