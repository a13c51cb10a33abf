"""Lays a level's pieces end to end in unrolled space, fitted to the actions that the person has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from game.rules.controls import Action
from game.rules.obstacles import OBSTACLES, Obstacle
from game.rules.physics import Slab, wall

if TYPE_CHECKING:
    from game.levels import Level, Piece

START = 4.0
RUN_UP = 12.0
"""The road before every obstacle: time to relax, to read the prompt and to act."""
RUN_OUT = 2.0
ROAD_LENGTH = 8.0
BASKET_RADIUS = 1.9
BASKET_DROP = 2.0
_LEAD_IN = 9.0
_CHECKPOINT_LENGTH = 3.0
_HOME_STRAIGHT = 5.0


@dataclass(frozen=True, slots=True)
class Road:
    """A stretch that is flat and straight to the physics. Only the scene shows its `turn` (degrees) and `rise`."""

    start: float
    end: float
    floor: float
    turn: float = 0.0
    rise: float = 0.0


class Course:
    """Roads, obstacles and checkpoints in order. The basket hangs below the point where the track ends."""

    def __init__(self, level: Level, actions: Sequence[Action]) -> None:
        self.roads: list[Road] = []
        self.obstacles: list[Obstacle] = []
        self.checkpoints = [START]
        self.length = 0.0
        self._floor = 0.0
        self._add_road(_LEAD_IN)
        for piece, kind in zip(level.track, _playable_kinds(level.track, actions), strict=True):
            if kind == "road":
                self._add_road(piece.length or ROAD_LENGTH, piece.turn, piece.rise)
            elif kind == "checkpoint":
                self.checkpoints.append(self.length + _CHECKPOINT_LENGTH / 2)
                self._add_road(_CHECKPOINT_LENGTH)
            else:
                self._add_road(RUN_UP, piece.turn, piece.rise)
                obstacle = OBSTACLES[kind](self.length, self._floor, piece.length if kind == piece.kind else None)
                self.obstacles.append(obstacle)
                self.length = obstacle.end
                self._floor += obstacle.climb
                self._add_road(RUN_OUT)
        self._add_road(_HOME_STRAIGHT)
        self.basket_centre = self.length + BASKET_RADIUS - 0.2
        self.basket_floor = self._floor - BASKET_DROP

    def floor_at(self, distance: float) -> float:
        """The track's height, carried on over holes and beyond the ends."""
        return sum(o.slope * min(max(distance - o.start, 0.0), o.length) for o in self.obstacles if o.slope)

    def slabs(self) -> list[Slab]:
        far_side = self.basket_centre + BASKET_RADIUS * 0.8
        return [
            *(Slab(road.start, road.end, road.floor) for road in self.roads),
            *(slab for obstacle in self.obstacles for slab in obstacle.slabs()),
            Slab(self.length - 1, far_side + 1, self.basket_floor, bounce=0.4),
            wall(far_side, 1.0, self.basket_floor),
        ]

    def _add_road(self, length: float, turn: float = 0.0, rise: float = 0.0) -> None:
        self.roads.append(Road(self.length, self.length + length, self._floor, turn, rise))
        self.length += length


def _playable_kinds(track: Sequence[Piece], actions: Sequence[Action]) -> list[str]:
    """Each piece's kind. An obstacle that needs a missing action yields to the least practised action and kind."""
    playable = [name for name, kind in OBSTACLES.items() if kind.action in actions]
    used = Counter(piece.kind for piece in track)

    def practice(name: str) -> tuple[int, int]:
        return sum(used[other] for other in playable if OBSTACLES[other].action == OBSTACLES[name].action), used[name]

    kinds = []
    for piece in track:
        kind = piece.kind
        if kind in OBSTACLES and kind not in playable:
            kind = min(playable, key=practice)
            used[kind] += 1
        kinds.append(kind)
    return kinds
