"""Puts shapes and nodes on a Drive track, which turns, rises and leans."""

import math

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import DepthOffsetAttrib, LPoint3

from game.rules.drive.course import DriveCourse
from game.scene.geometry.mesh import Node, Points, loft

_LEAN_SPACING = 0.25  # The table of the lean has a row at this interval, in metres.
_FLOOR_ORDER, _PAINT_ORDER = 10, 20  # The sky's layers come before these in the background bin.
_PAINT_DEPTH = 0.996  # Paint counts as this much nearer in the depth buffer, which is 0.4 m at the sphere.


class TrackSpace:
    def __init__(self, course: DriveCourse) -> None:
        self.course, self.line = course, course.line
        self._distances = np.arange(0, course.length, _LEAN_SPACING)
        self._leans = np.array([course.lean_at(distance) for distance in self._distances])

    def lean(self, distances: Points) -> Points:
        return np.asarray(np.interp(distances, self._distances, self._leans))

    def bend(self, shape: ArrayLike) -> Points:
        """Return the world positions of points (..., 3) that are given as side, distance and height."""
        points = np.array(shape, dtype=float)
        points[..., 2] -= points[..., 0] * self.lean(points[..., 1])
        return self.line.bend(points)

    def point(self, side: float, distance: float, height: float = 0.0) -> LPoint3:
        return LPoint3(*self.course.point(side, distance, height))

    def stand(self, node: Node, side: float, distance: float, height: float = 0.0) -> None:
        """Set a node upright on the track, facing along it."""
        node.set_pos_hpr(self.point(side, distance, height), (self.line.heading(distance), 0, 0))

    def lay(self, node: Node, side: float, distance: float) -> None:
        """Lay a flat node on the deck, facing along the track and following its slope and its lean."""
        climb = self.course.point(side, distance + 0.5)[2] - self.course.point(side, distance - 0.5)[2]
        pitch, roll = (math.degrees(math.atan(slope)) for slope in (climb, self.course.lean_at(distance)))
        node.set_pos_hpr(self.point(side, distance), (self.line.heading(distance), pitch, roll))


def as_floor(node: Node) -> Node:
    """Draw the node before the paint that lies on it."""
    node.set_bin("background", _FLOOR_ORDER)
    return node


def as_paint(node: Node, layer: int = 0) -> Node:
    """Draw a flat node over the floor and over lower layers, but under all that stands on the floor.

    So it neither flickers nor sinks into a curved deck, and a crest still hides it.
    """
    node.set_bin("background", _PAINT_ORDER + layer)
    node.set_depth_write(False)
    node.set_attrib(DepthOffsetAttrib.make(0, 0.0, _PAINT_DEPTH))
    return node


def patch(sides: tuple[float, float], distances: tuple[float, float], columns: int = 1, rows: int = 1) -> Points:
    """Return a flat rectangle that faces up, with two triangles for each cell, row by row."""
    side, distance = np.meshgrid(np.linspace(*sides, columns + 1), np.linspace(*distances, rows + 1))
    return loft(np.stack([side, distance, 0 * side], axis=-1))


def in_turns(shape: Points, colours: ArrayLike, triangles: int = 2) -> Points:
    """Return a colour for each triangle, which changes to the next of `colours` after every few `triangles`."""
    choices = np.asarray(colours, dtype=float)
    return np.asarray(choices[np.arange(len(shape)) // triangles % len(choices)][:, None])
