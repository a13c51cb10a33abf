"""Follow mode: each finger goes where an estimate from the muscles says that it wants to be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from exo.control.attempt import Attempt
from exo.control.drivers import Rig
from exo.control.gestures import Goal
from exo.control.guard import Guard
from exo.control.modes import Exercise, Moment
from myosphere_core.glove import OPPOSITION, Drive

FOLLOW = "follow"
"""The gesture of a followed `Movement`."""

_WORTH_MOVING = 0.12  # An estimate wobbles, and a glove that chased it would never cool down.
_HOLD_S = 3.0


@dataclass
class _Stroke:
    goal: Goal
    attempt: Attempt
    travelling_at: float


class Follow(Exercise):
    def __init__(self) -> None:
        super().__init__()
        self.targets: Mapping[str, float] = {}
        self._strokes: dict[str, _Stroke] = {}

    def step(self, rig: Rig, guard: Guard, moment: Moment) -> dict[str, Drive]:
        commands: dict[str, Drive] = {}
        for finger, (low, high) in rig.limits.items():
            wanted, closure = self.targets.get(finger, math.nan), moment.closures[finger]
            if finger == OPPOSITION or not math.isfinite(wanted):
                self._end(finger, moment.now)
                continue
            target = min(max(wanted, low), high)
            if (stroke := self._strokes.get(finger)) and _is_over(stroke, target, closure, moment.now):
                self._end(finger, moment.now)
            if finger not in self._strokes and abs(target - closure) > _WORTH_MOVING:
                goal = Goal("close" if target > closure else "open", target)
                attempt = Attempt(rig, {finger: goal}, moment.closures, moment.now, patience_s=0.0)
                self._strokes[finger] = _Stroke(goal, attempt, moment.now)
            if stroke := self._strokes.get(finger):
                commands |= stroke.attempt.step(moment.closures, moment.now, guard, moment.tired)
                stroke.travelling_at = stroke.travelling_at if stroke.attempt.arrived else moment.now
        self.helping = any(not stroke.attempt.arrived for stroke in self._strokes.values())
        return commands

    def interrupt(self, now: float) -> None:
        for finger in list(self._strokes):
            self._end(finger, now)
        self.targets, self.helping = {}, False

    def _end(self, finger: str, now: float) -> None:
        if (stroke := self._strokes.pop(finger, None)) and (movement := stroke.attempt.movement(FOLLOW, now)):
            self.movements.append(movement)


def _is_over(stroke: _Stroke, target: float, closure: float, now: float) -> bool:
    """The target has come back from the goal, or has gone on after the finger arrived, or the hold is up."""
    short_of_goal = stroke.goal.remaining(target)
    passed = stroke.goal.sign * (closure - target) > 0
    moved_on = stroke.attempt.arrived and short_of_goal < -_WORTH_MOVING
    return (short_of_goal > _WORTH_MOVING and passed) or moved_on or now - stroke.travelling_at > _HOLD_S
