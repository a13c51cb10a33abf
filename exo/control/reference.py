"""The soft glove's position reference, built with a large and a small increment (Copaci et al.)."""

from exo.control.gestures import Goal

LARGE_PER_S = 4.0
SMALL_PER_S = 0.12

# A cold wire needs over a second to take up its slack. A reference that ran on meanwhile would end in a jerk, so it
# waits just ahead of the finger, which heats the wire, and then gathers speed.
_LEAD = 0.02
_TAKE_UP_S = 1.6
_EASE_S = 1.5


class Reference:
    """Starts at `slack`, where the wire does not pull, catches up with the finger quickly, then leads it slowly."""

    def __init__(self, goal: Goal, slack: float, small_per_s: float = SMALL_PER_S) -> None:
        self.goal = goal
        self.closure = slack
        self.caught_up = False
        self._small_per_s = small_per_s
        self._leading_s = 0.0

    def step(self, measured: float, dt: float) -> float:
        behind = self.goal.sign * (measured - self.closure)
        self.caught_up = self.caught_up or behind <= LARGE_PER_S * dt
        self._leading_s += dt * self.caught_up
        eased = min(max((self._leading_s - _TAKE_UP_S) / _EASE_S, 0.0), 1.0)
        pace = 1.0 if self._leading_s * self._small_per_s <= _LEAD else eased
        increment = max(pace * self._small_per_s * dt, min(behind, LARGE_PER_S * dt))
        if increment >= self.goal.remaining(self.closure):
            self.closure = self.goal.closure
        else:
            self.closure += self.goal.sign * increment
        return self.closure
