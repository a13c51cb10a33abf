"""Lays a level's pieces end to end, and fits them to the gestures that the person has.

The rules see the track unrolled: a place is a distance along it and a height, both in metres. Only the scene bends it.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from game.rules.centre_line import Road
from game.rules.guided.assignment import assign_gestures
from game.rules.guided.obstacle_base import Obstacle
from game.rules.guided.obstacles import OBSTACLES
from game.rules.guided.physics import Slab, wall
from game.rules.level import Level
from myosphere_core.actions import Action

START = 4.0  # The sphere starts at this distance.
RUN_OUT = 0.6  # This much road follows each obstacle.
ROAD_LENGTH = 8.0  # A road is this long unless the level says otherwise.
BASKET_RADIUS = 1.9
BASKET_DROP = 2.0  # The basket's floor lies this far below the end of the track.
_LEAD_IN = 7.0  # This much road comes before the level's first piece.
_CHECKPOINT_LENGTH = 1.0
_HOME_STRAIGHT = 4.5  # This much road follows the level's last piece.


@dataclass(slots=True)
class Star:
    """A reward for passing the obstacle that it hangs over or behind."""

    distance: float
    height: float
    collected: bool = False


class Course:
    """Roads, obstacles and checkpoints in order. The basket hangs below the point where the track ends."""

    def __init__(self, level: Level, mapping: Mapping[str, Action]) -> None:
        self.roads: list[Road] = []
        self.obstacles: list[Obstacle] = []
        self.checkpoints = [START]
        self.length = 0.0
        self._floor = 0.0
        self._add_road(_LEAD_IN)
        for piece in level.track:
            if piece.kind == "road":
                self._add_road(piece.length or ROAD_LENGTH, piece.turn, piece.rise)
            elif piece.kind == "checkpoint":
                self.checkpoints.append(self.length + _CHECKPOINT_LENGTH / 2)
                self._add_road(_CHECKPOINT_LENGTH)
            else:
                kind = OBSTACLES[piece.kind]
                self._add_road(kind.run_up, piece.turn, piece.rise)
                obstacle = kind(self.length, self._floor, piece.length, piece.effort)
                for gesture in mapping:
                    if piece.gesture and piece.gesture.casefold() == gesture.casefold():
                        obstacle.gesture = gesture
                self.obstacles.append(obstacle)
                self.length = obstacle.end
                self._floor += obstacle.climb
                self._add_road(RUN_OUT)
        self._add_road(_HOME_STRAIGHT)
        assign_gestures(self.obstacles, mapping, in_blocks=level.teach)
        self.stars = [Star(*obstacle.star_place) for obstacle in self.obstacles]
        self._slopes = [obstacle for obstacle in self.obstacles if obstacle.slope]
        self.basket_centre = self.length + BASKET_RADIUS - 0.2
        self.basket_floor = self._floor - BASKET_DROP

    def floor_at(self, distance: float) -> float:
        """Return the track's height at a distance, continued over holes and beyond the ends."""
        return sum(o.slope * min(max(distance - o.start, 0.0), o.length) for o in self._slopes)

    def slabs(self) -> list[Slab]:
        """Return the fixed blocks for the physics: roads, obstacles, and the basket's floor and far wall."""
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
