"""Turns a probability per step into a command that does not flicker."""

from dataclasses import dataclass

from recognizer.recording import Floats


@dataclass(frozen=True)
class LatchSettings:
    on: float
    """A gesture starts when its probability has stayed above this for `on_steps`."""
    on_steps: int
    off: float
    """It ends when its probability has stayed below this for `off_steps`."""
    off_steps: int
    wary_steps: int = 0
    """For this long after a gesture, another needs `wary_on_steps`, since a release looks like its opposite."""
    wary_on_steps: int = 0


class Latch:
    def __init__(self, settings: LatchSettings) -> None:
        self._settings = settings
        self._held = self._last_held = self._candidate = 0
        self._support = self._doubt = self._wary = 0

    def step(self, probabilities: Floats) -> int:
        """The class in force; 0 is rest."""
        settings = self._settings
        best = int(probabilities.argmax())
        candidate = best if best != self._held and probabilities[best] >= settings.on else 0
        self._support = self._support + 1 if candidate == self._candidate else 1
        self._candidate = candidate
        self._doubt = self._doubt + 1 if self._held and probabilities[self._held] < settings.off else 0
        self._wary = settings.wary_steps if self._held else max(self._wary - 1, 0)
        needed = settings.wary_on_steps if self._wary and candidate != self._last_held else settings.on_steps
        if candidate and self._support >= needed:
            self._held = self._last_held = candidate
            self._doubt = 0
        elif self._doubt >= settings.off_steps:
            self._held = 0
        return self._held
