"""Measure, passive and assist: what the fingers are asked to do while the glove runs."""

from collections.abc import Mapping
from dataclasses import dataclass

from exo.control.attempt import PATIENCE_S, Attempt
from exo.control.drivers import Rig
from exo.control.gestures import Goal, goals_of
from exo.control.guard import Guard
from myosphere_core.gestures import REST
from myosphere_core.glove import OPPOSITION, Drive, Movement, Range

CYCLE = "cycle"
"""The gesture of a passive `Movement`."""

_HOLD_S = 1.0
_LONGEST_STROKE_S = 90.0


@dataclass(frozen=True)
class Moment:
    now: float
    closures: Mapping[str, float]
    gesture: str
    tired: float


class Exercise:
    """By itself, the measure mode: it asks nothing of any finger."""

    def __init__(self) -> None:
        self.movements: list[Movement] = []
        self.cycles_done = 0
        self.helping = self.finished = False

    def step(self, rig: Rig, guard: Guard, moment: Moment) -> dict[str, Drive]:
        return {}

    def interrupt(self, now: float) -> None:
        """End the movement under way."""


class Assist(Exercise):
    def __init__(self) -> None:
        super().__init__()
        self._gesture = REST
        self._attempt: Attempt | None = None

    def step(self, rig: Rig, guard: Guard, moment: Moment) -> dict[str, Drive]:
        if moment.gesture != self._gesture:
            self.interrupt(moment.now)
            self._gesture = moment.gesture
            if goals := goals_of(rig.kind, moment.gesture, rig.limits):
                self._attempt = Attempt(rig, goals, moment.closures, moment.now, PATIENCE_S)
        if self._attempt is None:
            return {}
        commands = self._attempt.step(moment.closures, moment.now, guard, moment.tired)
        self.helping = not self._attempt.arrived
        return commands

    def interrupt(self, now: float) -> None:
        if self._attempt and (movement := self._attempt.movement(self._gesture, now)):
            self.movements.append(movement)
        self._gesture, self._attempt, self.helping = REST, None, False


class Passive(Exercise):
    """Closes and opens all fingers together. A cycle that is interrupted starts again, and is not counted."""

    def __init__(self, cycles: int) -> None:
        super().__init__()
        self._cycles = cycles
        self.finished = cycles <= 0
        self._stroke: Attempt | None = None
        self._closing: Attempt | None = None
        self._travelling_at = 0.0

    def step(self, rig: Rig, guard: Guard, moment: Moment) -> dict[str, Drive]:
        if self._stroke is None:
            goals = self._goals(rig.limits)
            if any(guard.wait_s(finger, goal.direction) for finger, goal in goals.items()):
                return {}
            self._stroke = Attempt(rig, goals, moment.closures, moment.now, patience_s=0.0)
            self._travelling_at = moment.now
        stroke = self._stroke
        commands = stroke.step(moment.closures, moment.now, guard, tired=0.0)
        if not stroke.arrived and moment.now - stroke.began_at < _LONGEST_STROKE_S:
            self._travelling_at = moment.now
        elif moment.now - self._travelling_at >= _HOLD_S:
            self._end(stroke, moment.now)
        return commands

    def interrupt(self, now: float) -> None:
        self._stroke = self._closing = None

    def _goals(self, limits: Mapping[str, Range]) -> dict[str, Goal]:
        if self._closing is None:
            return {finger: Goal("close", high) for finger, (_, high) in limits.items()}
        # No wire pulls the thumb out of opposition.
        return {finger: Goal("open", low) for finger, (low, _) in limits.items() if finger != OPPOSITION}

    def _end(self, stroke: Attempt, now: float) -> None:
        self._stroke = None
        if self._closing is None:
            self._closing = stroke
            return
        ranges = self._closing.ranges
        for finger, (low, high) in stroke.ranges.items():
            ranges[finger] = min(low, ranges[finger][0]), max(high, ranges[finger][1])
        self.movements.append(Movement(CYCLE, now - self._closing.began_at, ranges, alone=0.0))
        self._closing = None
        self.cycles_done += 1
        self.finished = self.cycles_done >= self._cycles
