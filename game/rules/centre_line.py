"""Maps places on a track (side, distance and height) into the world, along the roads' turns and rises."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import LPoint3, NodePath

from myosphere_core.arrays import Floats

_SPACING = 0.1  # The table's rows are this many metres apart.
_OVERHANG = 60.0  # The line runs this far beyond the track's ends, for the camera, the basket and some scenery.


@dataclass(frozen=True, slots=True)
class Road:
    """A stretch of track that turns right by `turn` degrees and climbs by `rise` metres, gently at both ends."""

    start: float
    end: float
    floor: float
    turn: float = 0.0
    rise: float = 0.0


class CentreLine:
    """The middle of the track, as a table of x, y, rise and heading (in radians) by distance."""

    def __init__(self, roads: Iterable[Road], length: float) -> None:
        self._distance = np.arange(-_OVERHANG, length + _OVERHANG, _SPACING)
        heading, rise = np.zeros((2, len(self._distance)))
        for road in roads:
            if road.turn or road.rise:
                share = np.clip((self._distance - road.start) / (road.end - road.start), 0, 1)
                eased = share * share * (3 - 2 * share)
                heading -= np.radians(road.turn) * eased
                rise += road.rise * eased
        x, y = np.cumsum(-np.sin(heading)) * _SPACING, np.cumsum(np.cos(heading)) * _SPACING
        self._table = np.stack([x, y, rise, heading], axis=1)
        self._rows: list[list[float]] = self._table.tolist()  # Plain floats are much quicker for one point.

    def bend(self, points: ArrayLike) -> Floats:
        """Return the world positions of points given as (to the right, distance, height), in an array (..., 3)."""
        side, distance, height = np.moveaxis(np.asarray(points, dtype=float), -1, 0)
        place = np.clip((distance + _OVERHANG) / _SPACING, 0, len(self._table) - 2)
        row, share = place.astype(int), (place % 1)[..., None]
        x, y, rise, heading = np.moveaxis(self._table[row] * (1 - share) + self._table[row + 1] * share, -1, 0)
        return np.stack([x + side * np.cos(heading), y + side * np.sin(heading), rise + height], axis=-1)

    def point(self, side: float, distance: float, height: float) -> LPoint3:
        """Do what `bend` does for one point, quickly enough for every frame."""
        x, y, rise, heading = self.frame(distance)
        return LPoint3(x + side * math.cos(heading), y + side * math.sin(heading), rise + height)

    def heading(self, distance: float) -> float:
        """Return the track's direction in degrees anticlockwise from the Y axis, as Panda3D counts them."""
        return math.degrees(self.frame(distance)[3])

    def anchor(self, parent: "NodePath[Any]", name: str, distance: float, height: float) -> "NodePath[Any]":
        """Attach a new node that stands on the track and faces along it."""
        node = parent.attach_new_node(name)
        node.set_pos_hpr(self.point(0, distance, height), (self.heading(distance), 0, 0))
        return node

    def frame(self, distance: float) -> tuple[float, float, float, float]:
        """Return the line's x, y, rise and heading (in radians) at a distance."""
        place = min(max((distance + _OVERHANG) / _SPACING, 0), len(self._rows) - 2)
        row = int(place)
        share, a, b = place - row, self._rows[row], self._rows[row + 1]
        keep = 1 - share
        x, y = a[0] * keep + b[0] * share, a[1] * keep + b[1] * share
        return x, y, a[2] * keep + b[2] * share, a[3] * keep + b[3] * share
