"""Takes one finger to its goal, in the way of each kind of glove."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from exo.control.gestures import Goal
from exo.control.linear.mpc import AHEAD_S, FATIGUE_WEIGHT, MAX_SPEED_MM_S, STEP_S, Mpc
from exo.control.linear.spline import Spline
from exo.control.linear.sugeno import assisting_speed
from exo.control.reference import Reference
from myosphere_core.glove import Drive, GloveKind, Range

_ARRIVED_MM = 0.4
_PLAY_MM = 1.0
_PATH_GAIN_PER_S = 1.0


class Driver(Protocol):
    @property
    def gave_up(self) -> bool: ...

    def step(self, closure: float, tired: float) -> Drive: ...


class SoftDriver:
    gave_up = False

    def __init__(self, goal: Goal, closure: float, limits: Range) -> None:
        # A reference that began ahead of a finger outside its limits would jerk it in.
        slack = min(limits[0], closure) if goal.direction == "close" else max(limits[1], closure)
        self._reference = Reference(goal, slack)

    def step(self, closure: float, tired: float) -> Drive:
        return self._reference.goal.direction, self._reference.step(closure, STEP_S)


class LinearDriver:
    def __init__(self, goal: Goal, closure: float, travel_mm: float, speed_mm_s: float) -> None:
        self._goal, self._travel_mm, self._speed = goal, travel_mm, min(speed_mm_s, MAX_SPEED_MM_S)
        start, end = closure * travel_mm, goal.closure * travel_mm
        self._spline = Spline(start, end, self._speed)
        self._mpc = Mpc(start, *sorted((start - goal.sign * _PLAY_MM, end)))
        self._along_s = 0.0
        self._arrived = self.gave_up = False

    def step(self, closure: float, tired: float) -> Drive:
        self._arrived = self._arrived or self._goal.remaining(closure) * self._travel_mm <= _ARRIVED_MM
        if self._arrived or self.gave_up:
            return 0.0
        position = closure * self._travel_mm
        haste = assisting_speed(tired, self._speed) / self._speed
        pace = 1 + FATIGUE_WEIGHT * (haste - 1)
        therapy = self._spline.velocities(self._along_s + pace * AHEAD_S)
        therapy += _PATH_GAIN_PER_S * (self._spline.position(self._along_s) - position)
        therapy = therapy.clip(-self._speed, self._speed)
        self._along_s += pace * STEP_S
        velocity = self._mpc.step(position, therapy, haste * therapy)
        self.gave_up = self._mpc.failed
        return velocity if velocity * self._goal.sign > 0 else 0.0


@dataclass(frozen=True)
class Rig:
    """One glove on one patient."""

    kind: GloveKind
    limits: Mapping[str, Range]
    travel_mm: float
    speed_mm_s: float

    def driver(self, finger: str, goal: Goal, closure: float) -> Driver:
        if self.kind == "soft":
            return SoftDriver(goal, closure, self.limits[finger])
        return LinearDriver(goal, closure, self.travel_mm, self.speed_mm_s)
