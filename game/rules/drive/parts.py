"""The plain parts of a Drive course, which the rules, the physics and the scene share."""

import math
from dataclasses import dataclass
from typing import Literal

from game.rules.drive.hand import Control
from game.rules.pieces.drive import Surface
from game.rules.round import Position

# A rail is given as the difficulty below which it stands. After a fall, all of an obstacle's rails stand.
FIXED_RAIL, EDGE_RAIL, PLANK_RAIL = math.inf, 0.6, 0.2


@dataclass(frozen=True, slots=True)
class Deck:
    """A strip of floor. Each of its edges runs straight, from one side at the `start` to another at the `end`."""

    start: float
    end: float
    left: tuple[float, float]
    right: tuple[float, float]
    rails: tuple[float, float] = (EDGE_RAIL, EDGE_RAIL)
    """The left and the right rail."""
    surface: Surface = "wood"

    def edges_at(self, distance: float) -> tuple[float, float]:
        share = (distance - self.start) / (self.end - self.start)
        return self.left[0] + (self.left[1] - self.left[0]) * share, self.right[0] + (
            self.right[1] - self.right[0]
        ) * share

    def rows(self, spacing: float = 0.5) -> list[float]:
        """Return evenly spaced distances from the start to the end, at which a mesh should have vertices."""
        count = math.ceil((self.end - self.start) / spacing)
        return [self.start + (self.end - self.start) * row / count for row in range(count + 1)]


@dataclass(eq=False, slots=True)
class Block:
    """A box, or an upright cylinder, whose base is centred on (side, distance, height).

    Its obstacle moves it, unless it has a `mass`. Then the physics moves it, and keeps its place up to date.
    """

    side: float
    distance: float
    height: float
    size: tuple[float, float, float]
    """Its width, length and height."""
    mass: float = 0.0
    cylinder: bool = False
    solid: bool = True
    pose: tuple[Position, Position] | None = None
    """For a block with a mass: its centre in the world, and its heading, pitch and roll."""


@dataclass(slots=True)
class Star:
    side: float
    distance: float
    height: float = 0.7
    state: Literal["waiting", "won", "lost"] = "waiting"


@dataclass(frozen=True, slots=True)
class DriveSphere:
    position: Position
    """Its centre in the world."""
    side: float
    distance: float
    height: float
    """The height of its lowest point above the deck."""
    radius: float
    speed: float
    """Metres a second along the track."""
    drift: float
    """Metres a second to the right."""
    grounded: bool


@dataclass(frozen=True, slots=True)
class HandState:
    """What the hand does in one step."""

    control: Control | None
    strength: float
    shining: bool
    quiet_s: float
    """For how long it has been at rest."""


@dataclass(frozen=True, slots=True)
class Aim:
    """What the track shows a player to do next. Steering help, the coach and the scripted player all follow it."""

    lane: float | None
    """The side to be on, or None if any will do."""
    by: float
    """The distance by which to be there."""
    control: Control = "go"
    band: tuple[float, float] | None = None
    """The effort that is wanted."""
    stop_at: float | None = None
    """The distance at which to come to rest."""
    keep_going: bool = False
    """Letting go now would cost the star."""
