"""How much the game asks, and how that follows the person."""

from dataclasses import dataclass
from functools import lru_cache

USUAL = 0.3
TARGET = 0.775
"""The share of obstacles passed at which the level stands still: the middle of 70-85 %."""

_STRIDE = 0.08
_EASING = 0.6  # what is left of the level, and of the strength needed, after each failure at one obstacle


@dataclass(frozen=True, slots=True)
class Demands:
    pace: float
    """The speed at which the sphere rolls by itself, in metres a second."""
    rest_s: float
    """The least time from "let go" to the next "now"."""
    window_s: float
    """The time to answer a prompt."""
    hold_s: float
    slack_s: float
    """For how long in all a hold may lapse."""
    strength: float
    band: float
    """How far the effort on a bridge may stray to either side."""
    brink_s: float
    """The last chance before a fall."""


# Each demand at the easiest, the usual and the hardest level.
_SCALES = {
    "pace": (1.9, 2.6, 3.4),
    "rest_s": (2.5, 1.5, 1.3),
    "window_s": (6.0, 2.6, 0.5),
    "hold_s": (0.8, 1.3, 3.0),
    "slack_s": (3.0, 1.3, 0.25),
    "strength": (0.1, 0.3, 0.9),
    "band": (0.6, 0.36, 0.12),
    "brink_s": (3.0, 1.3, 0.6),
}


@lru_cache(maxsize=16)
def demands_at(level: float, failures: int = 0) -> Demands:
    """What a level asks at an obstacle where the person has already failed so many times."""
    easing = _EASING**failures
    level *= easing
    side, share = (0, level / USUAL) if level < USUAL else (1, (level - USUAL) / (1 - USUAL))
    values = {name: scale[side] * (scale[side + 1] / scale[side]) ** share for name, scale in _SCALES.items()}
    values["strength"] *= easing
    return Demands(**values)


class Difficulty:
    """A weighted staircase: a small step up for each obstacle passed, and a larger one down for each that is not."""

    def __init__(self, start: float = USUAL, low: float = 0.0, high: float = 1.0, adapt: bool = True) -> None:
        if not (0 <= low <= high <= 1 and 0 <= start <= 1):
            raise ValueError(f"Difficulty runs from 0 to 1 with low <= high, not start={start} low={low} high={high}.")
        self.low, self.high, self.adapt = low, high, adapt
        self.level = min(max(start, low), high)

    def record(self, passed: bool) -> None:
        if self.adapt:
            self.level = min(max(self.level + _STRIDE * (passed - TARGET), self.low), self.high)
