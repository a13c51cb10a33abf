"""Turns a probability per step into a command that does not flicker."""

from collections.abc import Sequence
from dataclasses import dataclass

from myosphere_core.arrays import Floats

DEFAULT_CAUTION = 0.5
_LIKELY, _PATIENCE = 0.58, 0.2  # A gesture that is likely but never clear gathers support slowly.


@dataclass(frozen=True)
class LatchSettings:
    on: float
    """Probability above this supports a gesture: a whole unit in a step of certainty, less in a step of doubt."""
    support: float
    """A gesture starts when it has gathered this much, so a clear one is quick and an unclear one still comes."""
    off: float
    """It ends when its probability has stayed below this for `off_steps`."""
    off_steps: int
    wary_steps: int = 0
    """For this long after a gesture, another needs `wary_support`, since a release looks like its opposite."""
    wary_support: float = 0


class Latch:
    def __init__(self, settings: LatchSettings, bridged_steps: Sequence[int] = ()) -> None:
        """`bridged_steps` lengthens `off_steps` for each gesture."""
        self._off_steps = {index: max(steps, settings.off_steps) for index, steps in enumerate(bridged_steps, start=1)}
        self._settings = settings
        self._held = self._last_held = self._candidate = 0
        self._support = 0.0
        self._doubt = self._wary = 0

    def step(self, probabilities: Floats) -> int:
        """The class in force; 0 is rest."""
        settings = self._settings
        best = int(probabilities.argmax())
        if best != self._candidate or best in (0, self._held):
            self._candidate, self._support = best, 0.0
        chance = float(probabilities[best])
        gain = max((chance - settings.on) / (1 - settings.on), _PATIENCE * (chance - _LIKELY))
        self._support = max(self._support + gain, 0.0)
        self._doubt = self._doubt + 1 if self._held and probabilities[self._held] < settings.off else 0
        self._wary = settings.wary_steps if self._held else max(self._wary - 1, 0)
        needed = settings.wary_support if self._wary and best != self._last_held else settings.support
        if best not in (0, self._held) and self._support >= needed:
            self._held = self._last_held = best
            self._doubt = 0
        elif self._doubt >= self._off_steps.get(self._held, settings.off_steps):
            self._held = 0
        return self._held


def network_latch(caution: float) -> LatchSettings:
    return LatchSettings(on=0.83 - 0.9 * max(0.5 - caution, 0) ** 2, support=0.24 * 25**caution, off=0.1, off_steps=4)


def vote_latch(caution: float) -> LatchSettings:
    return LatchSettings(0.5 + 0.2 * caution, 1.5 * 8**caution, 0.3, 5, wary_steps=30, wary_support=14)
