"""The soft glove's position reference, built with a large and a small increment (Copaci et al.)."""

from exo.control.gestures import Goal

LARGE_PER_S = 4.0
SMALL_PER_S = 0.12


class Reference:
    """Starts at `slack`, where the wire does not pull, catches up with the finger quickly, then leads it slowly."""

    def __init__(self, goal: Goal, slack: float, small_per_s: float = SMALL_PER_S) -> None:
        self.goal = goal
        self.closure = slack
        self.caught_up = False
        self._small_per_s = small_per_s

    def step(self, measured: float, dt: float) -> float:
        behind = self.goal.sign * (measured - self.closure)
        self.caught_up = self.caught_up or behind <= LARGE_PER_S * dt
        increment = max(self._small_per_s * dt, min(behind, LARGE_PER_S * dt))
        if increment >= self.goal.remaining(self.closure):
            self.closure = self.goal.closure
        else:
            self.closure += self.goal.sign * increment
        return self.closure
