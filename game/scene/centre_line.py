"""Bends the rules' unrolled space (distance, height) along the track's turns and rises."""

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import LPoint3

from game.rules.course import Course
from game.scene.mesh import Node, Points

_SPACING = 0.1
_OVERHANG = 30.0  # the camera, the basket and some scenery lie beyond the track's ends


class CentreLine:
    def __init__(self, course: Course) -> None:
        self._distance = np.arange(-_OVERHANG, course.length + _OVERHANG, _SPACING)
        self._heading = np.zeros_like(self._distance)
        self._rise = np.zeros_like(self._distance)
        for road in course.roads:
            share = np.clip((self._distance - road.start) / (road.end - road.start), 0, 1)
            eased = share * share * (3 - 2 * share)
            self._heading -= np.radians(road.turn) * eased
            self._rise += road.rise * eased
        self._x = np.cumsum(-np.sin(self._heading)) * _SPACING
        self._y = np.cumsum(np.cos(self._heading)) * _SPACING

    def bend(self, points: ArrayLike) -> Points:
        """World positions of points given as (to the right, distance, height)."""
        side, distance, height = np.moveaxis(np.asarray(points, dtype=float), -1, 0)
        x, y, rise, heading = (
            np.interp(distance, self._distance, values) for values in (self._x, self._y, self._rise, self._heading)
        )
        return np.stack([x + side * np.cos(heading), y + side * np.sin(heading), rise + height], axis=-1)

    def point(self, side: float, distance: float, height: float) -> LPoint3:
        return LPoint3(*self.bend((side, distance, height)))

    def heading(self, distance: float) -> float:
        """In degrees, as Panda3D counts them."""
        return float(np.degrees(np.interp(distance, self._distance, self._heading)))

    def anchor(self, parent: Node, name: str, distance: float, height: float) -> Node:
        """A new node on the track that faces along it."""
        node = parent.attach_new_node(name)
        node.set_pos_hpr(self.point(0, distance, height), (self.heading(distance), 0, 0))
        return node
