"""What all obstacles share: when they ask, what counts as a miss, and how they give way in the end."""

import math
from dataclasses import dataclass
from typing import ClassVar

from game.rules.controls import STEP, Controls, Hold
from game.rules.difficulty import USUAL, demands_at
from game.rules.messages import Detail
from game.rules.physics import Slab
from game.rules.sphere import NORMAL, Sphere
from myosphere_core.actions import Action
from myosphere_core.gestures import REST

MOST_FAILURES = 4
"""At this failure, an obstacle lets the person through."""

_PATIENCE_S = 3.5
_BRAKING = 4.5  # m/s², well within what the motor can do


@dataclass(frozen=True, slots=True)
class Guidance:
    """What an obstacle imposes on the sphere for one step."""

    speed: float
    radius: float = NORMAL
    leap_to: float | None = None


class Obstacle:
    """One exercise on the track, from `start` to `end`, entered at the height `floor`.

    An attempt is passed if it has no miss. After a miss the obstacle eases and can still be done, without its star.
    """

    kind: ClassVar[str]
    action: ClassVar[Action | None]
    lesson: ClassVar[str]
    usual_length: ClassVar[float]
    length_range: ClassVar[tuple[float, float] | None] = None
    slope: ClassVar[float] = 0.0
    run_up: ClassVar[float] = 5.6
    """The road before it: time to relax, to read the prompt and to act."""
    lead: ClassVar[float] = 2.4
    """How far before the start the person is told to act."""
    margin: ClassVar[float] = 0.7
    """How far before the start the sphere waits."""
    quick: ClassVar[bool] = False
    """A brief contraction is enough."""
    drops: ClassVar[bool] = False
    """A second miss in one attempt is a fall."""

    def __init__(self, start: float, floor: float, length: float | None = None, effort: float | None = None) -> None:
        self.start = start
        self.floor = floor
        self.length = length or self.usual_length
        self.effort = effort
        self.end = start + self.length
        self.climb = self.slope * self.length
        self.cue = start - self.lead
        self.gesture = REST
        self.failures = 0
        self.reset()

    def reset(self, level: float = USUAL) -> None:
        """Begin an attempt at this level of difficulty. Failures are remembered."""
        self.level = level
        self.demands = demands_at(level, self.failures)
        self.due = False
        """The person should act now."""
        self.satisfied = False
        """The person has done their part, and the rest follows by itself."""
        self.engaged = False
        """The person is doing what is asked."""
        self.held_over = False
        self.done = 0.0
        self.misses: list[str] = []
        self.helped = self.dropping = self._begun = False
        self._asked_s = self._lapse_s = self._tense_s = 0.0
        self._reaction_s: float | None = None

    @property
    def band(self) -> tuple[float, float] | None:
        return self.demands.strength, math.inf

    @property
    def star_place(self) -> tuple[float, float]:
        return self.end + 0.5, self.floor + self.climb + 0.7

    def slabs(self) -> list[Slab]:
        """The parts that never change."""
        return [Slab(self.start, self.end, self.floor, self.climb)]

    def moving_slabs(self) -> dict[Slab, bool]:
        """The other parts, and whether each is solid now."""
        return {}

    def is_cleared(self, sphere: Sphere) -> bool:
        return self.satisfied and sphere.distance > self.end + 0.6 and sphere.grounded

    def outcome(self) -> Detail:
        detail: Detail = {"passed": not self.misses, "difficulty": round(self.level, 3)}
        detail["seconds"] = round(self._asked_s, 2)
        if self.misses:
            detail |= {"reason": self.misses[0], "helped": self.helped}
        if self._reaction_s is not None:
            detail["reaction_s"] = round(self._reaction_s, 2)
        return detail

    def update(self, sphere: Sphere, controls: Controls, rested_s: float) -> Guidance:
        """Advance one step, from the announcement until it is cleared. `rested_s` counts from the last "let go"."""
        if not self.satisfied and not self.dropping:
            hold = controls.hold_of(self.gesture)
            # Someone who cannot let go has had their miss, and is not kept waiting any longer.
            self.held_over = hold is not None and hold.spent and not self.misses
            hold = None if self.held_over else hold
            self.engaged = self._accepts(hold, controls)
            if not self.due and self._is_ready(sphere, rested_s):
                self._await_release()
            if self.due:
                self._keep_time(hold)
            self._work(hold, rested_s)
        if self.dropping:
            return Guidance(1.5 if sphere.distance < self.start + NORMAL else 0.0)
        return self._guide(sphere)

    def _accepts(self, hold: Hold | None, controls: Controls) -> bool:
        return hold is not None and (hold.peak if self.quick else hold.strength) >= self.demands.strength

    def _is_ready(self, sphere: Sphere, rested_s: float) -> bool:
        return sphere.distance >= self.cue and rested_s >= self.demands.rest_s

    def _work(self, hold: Hold | None, rested_s: float) -> None:
        """Turn this step's effort into progress."""
        if self.due and self.engaged:
            self.done = min(self.done + STEP / self._hold_s(), 1.0)
            self.satisfied |= self.done == 1.0

    def _guide(self, sphere: Sphere) -> Guidance:
        """By default the sphere crosses in step with the hold, and stands still when that lapses."""
        if self.satisfied:
            return Guidance(self.demands.pace)
        if self.due and self.engaged:
            return Guidance(self._in_step(sphere, self.end, self.demands.pace))
        return Guidance(self._stop_at(sphere, self.start - self.margin))

    def _hold_s(self) -> float:
        """A longer piece asks for a longer hold."""
        return self.demands.hold_s * self.length / self.usual_length

    def _allowance_s(self) -> float:
        if self.misses:
            return self.demands.brink_s if self.drops else _PATIENCE_S
        return self.demands.slack_s if self._begun else self.demands.window_s

    def _reason(self, hold: Hold | None) -> str:
        return "weak" if hold else "let_go" if self._begun else "late"

    def _await_release(self) -> None:
        self.due = not self.held_over
        self._tense_s += STEP * self.held_over
        if self._tense_s > max(_PATIENCE_S, self.demands.window_s):
            self._miss("tense")

    def _keep_time(self, hold: Hold | None) -> None:
        self._asked_s += STEP
        if hold and hold.seconds == 0 and self._reaction_s is None and not self._begun:
            self._reaction_s = self._asked_s
        if not self.engaged:
            self._lapse_s += STEP
            if self._lapse_s > self._allowance_s():
                self._miss(self._reason(hold))
        elif not self._begun:
            self._begun, self._lapse_s = True, 0.0

    def _miss(self, reason: str) -> None:
        self.misses.append(reason)
        self.failures += 1
        self.demands = demands_at(self.level, self.failures)
        self._lapse_s = self._tense_s = 0.0
        if self.failures >= MOST_FAILURES:
            self.helped = self.satisfied = True
        else:
            self.dropping = self.drops and len(self.misses) > 1

    def _stop_at(self, sphere: Sphere, place: float) -> float:
        way = max(place - sphere.distance, 0.0)
        return min(self.demands.pace, math.sqrt(2 * _BRAKING * way), 3 * way)

    def _in_step(self, sphere: Sphere, place: float, fastest: float) -> float:
        """The speed that reaches `place` just as the hold ends."""
        left_s = max((1 - self.done) * self._hold_s(), 0.1)
        return min(max((place - sphere.distance) / left_s, -fastest), fastest)
