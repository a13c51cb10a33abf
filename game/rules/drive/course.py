"""Lays a Drive level's pieces end to end, fitted to the patient's hand."""

import math
from bisect import bisect_right

from game.rules.centre_line import CentreLine, Road
from game.rules.drive.demands import DriveDemands
from game.rules.drive.hand import DriveHand
from game.rules.drive.obstacles import obstacle_for
from game.rules.drive.obstacles.base import Obstacle, Site
from game.rules.drive.parts import FIXED_RAIL, Deck
from game.rules.level import Level
from game.rules.pieces.drive import DrivePiece, Surface
from game.rules.round import Position

START = 3.0  # The sphere starts this many metres along the track.
BASKET_RADIUS, BASKET_DROP = 1.9, 2.0
USUAL_WIDTH = 7.0
_LEAD_IN, _ROAD_LENGTH, _HOME_STRAIGHT = 4.0, 8.0, 4.0
_SPOUT = 1.2  # The track narrows to this half width before the basket.


class DriveCourse:
    """The decks and obstacles of a level. The basket hangs below the point where the track ends."""

    def __init__(self, level: Level, hand: DriveHand, demands: DriveDemands) -> None:
        self.obstacles: list[Obstacle] = []
        self.road_decks: list[Deck] = []
        """The decks that belong to no obstacle. Their rails always stand."""
        self.length, self._half = 0.0, USUAL_WIDTH / 2
        self._banks: list[tuple[float, float, float]] = []
        self._starts: list[float] = []
        self._surfaces: list[Surface] = []
        roads: list[Road] = []
        self._add_road(_LEAD_IN, self._half)
        for piece in level.track:
            assert isinstance(piece, DrivePiece)
            start, half = self.length, piece.width / 2 if piece.width else self._half
            if piece.kind == "road":
                self._add_road(piece.length or _ROAD_LENGTH, half, piece.surface)
                roads.append(Road(start, self.length, 0.0, piece.turn, piece.rise))
            else:
                kind = obstacle_for(piece.kind, hand, len(self.obstacles))
                self.obstacles.append(obstacle := kind(Site(piece, start, (self._half, half), hand, demands)))
                roads += obstacle.roads()
                self.length, self._half = obstacle.end, half
            self._starts.append(start)
            self._surfaces.append(piece.surface)
            # Only open track can lean, since a block stands level.
            leans = piece.kind == "road" or not self.obstacles[-1].blocks
            self._banks.append((start, self.length, math.tan(math.radians(piece.bank)) * leans))
        self._add_road(_HOME_STRAIGHT, _SPOUT)
        self.line = CentreLine(roads, self.length)
        self.basket_centre = self.length + BASKET_RADIUS - 0.2

    def decks(self) -> list[tuple[Deck, Obstacle | None]]:
        """Return every deck in order, each with the obstacle that decides on its rails."""
        owned = [(deck, obstacle) for obstacle in self.obstacles for deck in obstacle.decks]
        return sorted([*owned, *((deck, None) for deck in self.road_decks)], key=lambda pair: pair[0].start)

    def surface_at(self, distance: float) -> Surface:
        return self._surfaces[self._piece_at(distance)]

    def lean_at(self, distance: float) -> float:
        """Return how many metres the deck drops for each metre to the right."""
        start, end, lean = self._banks[self._piece_at(distance)]
        return lean * math.sin(math.pi * (distance - start) / (end - start)) ** 2 if start < distance < end else 0.0

    def point(self, side: float, distance: float, height: float = 0.0) -> Position:
        """Return the world position of a place on the track."""
        x, y, rise, heading = self.line.frame(distance)
        return x + side * math.cos(heading), y + side * math.sin(heading), rise + height - side * self.lean_at(distance)

    def locate(self, position: Position, near: float) -> tuple[float, float, float]:
        """Return the (side, distance, height) of a world position that is close to the distance `near`."""
        distance = near
        for _ in range(2):
            x, y, rise, heading = self.line.frame(distance)
            east, north, cos, sin = position[0] - x, position[1] - y, math.cos(heading), math.sin(heading)
            side = east * cos + north * sin
            distance += north * cos - east * sin
        return side, distance, position[2] - rise + side * self.lean_at(distance)

    def _piece_at(self, distance: float) -> int:
        return max(bisect_right(self._starts, distance) - 1, 0)

    def _add_road(self, length: float, half: float, surface: Surface = "wood") -> None:
        edges = (-self._half, -half), (self._half, half)
        self.road_decks.append(Deck(self.length, self.length + length, *edges, (FIXED_RAIL, FIXED_RAIL), surface))
        self.length, self._half = self.length + length, half
