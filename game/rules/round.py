"""What every kind of round offers to the session, the screens and the scripted players."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from game.rules.controls import STEP
from game.rules.difficulty import Difficulty
from game.rules.level import Level
from game.rules.messages import Prompt, RoundEvent
from myosphere_core.actions import ACTIONS, Action
from myosphere_core.gestures import REST

Position = tuple[float, float, float]
TRACE_STEP_S = 0.1
"""A trace has the sphere's position in the world at this interval."""

_RATINGS = (0.45, 0.75)  # These shares of the stars earn a rating of two and of three.


class Round(ABC):
    """A level in play, by someone whose gestures are the keys of `mapping`. It adapts `difficulty` as it goes."""

    def __init__(self, level: Level, mapping: Mapping[str, Action], difficulty: Difficulty, arm: str = "right") -> None:
        if not mapping or REST in mapping or not set(mapping.values()) <= set(ACTIONS):
            raise ValueError(f"A round needs one or more gestures, each mapped to one of {ACTIONS}, not {mapping}.")
        self.level, self.mapping, self.difficulty, self.arm = level, dict(mapping), difficulty, arm
        self.falls = 0
        self.finished = False
        self.trace: list[Position] = []
        """Where the sphere has been. Only a Drive round keeps one, since only there the patient sets the pace."""
        self.ghost: Sequence[Position] = ()
        """The trace of the patient's best round of this level, which the scene replays beside the sphere."""
        self._steps = 0

    @property
    def time(self) -> float:
        """The seconds played. The clock stops at the finish."""
        return self._steps * STEP

    @property
    def rating(self) -> int:
        """The rating, from 1 to 3 once the round is finished, and 0 before. The screens show it as a medal."""
        return 1 + sum(self.stars >= share * self.possible_stars for share in _RATINGS) if self.finished else 0

    @property
    @abstractmethod
    def stars(self) -> int:
        """How many stars have been won so far."""

    @property
    @abstractmethod
    def possible_stars(self) -> int: ...

    @property
    @abstractmethod
    def progress(self) -> float:
        """How much of the level is done, from 0 to 1."""

    @property
    @abstractmethod
    def strength(self) -> float:
        """The smoothed strength that the rules judge. A bar that is drawn against a prompt's band should show this."""

    @property
    @abstractmethod
    def prompt(self) -> Prompt | None:
        """What the hand should do next, or None if nothing is asked."""

    @abstractmethod
    def step(self, gesture: str, strength: float) -> list[RoundEvent]:
        """Play `STEP` seconds with this command. A strength of 1 is the effort at calibration."""
