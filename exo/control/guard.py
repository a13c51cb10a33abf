"""The host's own check of every command. The device checks them again, with code of its own."""

import math
from collections.abc import Mapping

from exo.control.gestures import Direction
from exo.control.linear.mpc import MAX_SPEED_MM_S
from myosphere_core.glove import Drive, Range

LEAST_COOLING_S = 2.0
"""Between heating a wire and its antagonist, whatever the device says. It usually asks for longer."""


class Guard:
    def __init__(self, limits: Mapping[str, Range]) -> None:
        self._limits = limits
        self._heated_at: dict[tuple[str, Direction], float] = {}
        self._device_waits: Mapping[str, tuple[float, float]] = {}
        self._now = 0.0

    def observe(self, now: float, device_waits: Mapping[str, tuple[float, float]]) -> None:
        self._now, self._device_waits = now, device_waits

    def wait_s(self, finger: str, direction: Direction) -> float:
        to_close, to_open = self._device_waits.get(finger, (0.0, 0.0))
        antagonist: Direction = "open" if direction == "close" else "close"
        cooling = self._heated_at.get((finger, antagonist), -math.inf) + LEAST_COOLING_S - self._now
        return max(to_close if direction == "close" else to_open, cooling, 0.0)

    def allow(self, finger: str, command: Drive, closure: float) -> Drive:
        """The command, cut down to what is permitted."""
        if command is None or finger not in self._limits:
            return None
        low, high = self._limits[finger]
        if isinstance(command, tuple):
            direction, reference = command
            if self.wait_s(finger, direction) or not math.isfinite(reference):
                return None
            self._heated_at[finger, direction] = self._now
            # A finger outside its limits is led in from where it is. No wire pulls past the limit ahead of it.
            low, high = (min(low, closure), high) if direction == "close" else (low, max(high, closure))
            return direction, min(max(reference, low), high)
        if not math.isfinite(command):
            return None
        return min(max(command, -MAX_SPEED_MM_S if closure > low else 0.0), MAX_SPEED_MM_S if closure < high else 0.0)
