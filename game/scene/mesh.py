"""Low-polygon shapes, gathered into one node with the sunlight baked into their colours.

Shapes are arrays of triangles, (n, 3 corners, xyz), wound anticlockwise as seen from outside.
X is right, Y ahead, Z up.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from panda3d.core import Geom, GeomNode, GeomTriangles, GeomVertexData, GeomVertexFormat, NodePath

Points = NDArray[np.float64]
Node: TypeAlias = "NodePath[Any]"

SUN = np.array([0.42, -0.38, 0.82])
_SUNLIGHT = np.array([0.47, 0.41, 0.29])
_SKYLIGHT = np.array([0.55, 0.59, 0.69])
_VERTEX = np.dtype([("position", "f4", 3), ("normal", "f4", 3), ("colour", "u1", 4)])


class Mesh:
    """Collects shapes. `heading` says how its node will be turned, so that the sun stays in its place."""

    def __init__(self, heading: float = 0.0) -> None:
        self._sun = turned(SUN, -heading)
        self._parts: list[NDArray[np.void]] = []

    def add(self, shape: Points, colour: ArrayLike, *, lit: bool = True, alpha: ArrayLike = 1.0) -> None:
        """Add a faceted shape. `colour` is one colour, one a triangle (n, 1, 3) or one a corner (n, 3, 3)."""
        normals = _unit(np.cross(shape[:, 1] - shape[:, 0], shape[:, 2] - shape[:, 0]))[:, None]
        shade = np.asarray(colour, dtype=float)
        if lit:
            sun = np.clip(normals @ self._sun * 0.8 + 0.25, 0, 1)[..., None]
            shade = shade * (_SKYLIGHT + 0.07 * normals[..., 2:] + _SUNLIGHT * sun)
        self._append(shape, normals, shade, alpha)

    def add_round(self, shape: Points, colour: ArrayLike) -> None:
        """Add part of a ball around the origin, with smooth normals for a real light."""
        self._append(shape, _unit(shape), np.asarray(colour, dtype=float), 1.0)

    def attach(self, parent: Node, name: str) -> Node:
        node = GeomNode(name)
        if self._parts:
            faces = np.concatenate(self._parts)
            a, b, c = np.moveaxis(faces["position"], 1, 0)
            vertices = faces[np.linalg.norm(np.cross(b - a, c - a), axis=1) > 1e-7].ravel()  # poles leave empty faces
            data = GeomVertexData(name, GeomVertexFormat.get_v3n3c4(), Geom.UH_static)
            data.modify_array_handle(0).copy_data_from(vertices.tobytes())
            triangles = GeomTriangles(Geom.UH_static)
            triangles.add_next_vertices(len(vertices))
            geom = Geom(data)
            geom.add_primitive(triangles)
            node.add_geom(geom)
        return parent.attach_new_node(node)

    def _append(self, shape: Points, normals: Points, colour: Points, alpha: ArrayLike) -> None:
        part = np.empty(shape.shape[:2], _VERTEX)
        part["position"], part["normal"] = shape, normals
        part["colour"][..., :3] = np.clip(colour, 0, 1) * 255
        part["colour"][..., 3] = np.asarray(alpha) * 255
        self._parts.append(part)


def loft(rings: ArrayLike) -> Points:
    """The skin over rows of points. It faces the side from which the rows run left to right and follow upwards."""
    grid = np.asarray(rings, dtype=float)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def lathe_rings(profile: ArrayLike, sides: int) -> Points:
    radius, height = np.asarray(profile, dtype=float).T[..., None]
    angle = np.linspace(0, math.tau, sides + 1)
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), height + 0 * angle], axis=-1)


def lathe(profile: ArrayLike, sides: int = 12, at: ArrayLike = (0, 0, 0)) -> Points:
    """Spins (radius, height) pairs, listed from the bottom up, around the vertical."""
    return moved(loft(lathe_rings(profile, sides)), at)


def ball(radius: float, at: ArrayLike = (0, 0, 0), sides: int = 8) -> Points:
    latitude = np.linspace(-math.pi / 2, math.pi / 2, sides // 2 + 2)
    return lathe(np.stack([np.cos(latitude), np.sin(latitude)], axis=1) * radius, sides, at)


def post(radius: float, height: float, at: ArrayLike = (0, 0, 0), sides: int = 10) -> Points:
    return lathe([(0, 0), (radius, 0), (radius, height), (0, height)], sides, at)


def box(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> Points:
    (left, right), (near, far), (low, high) = sorted(x), sorted(y), sorted(z)
    outline = [(left, near), (right, near), (right, far), (left, far), (left, near)]
    sides = loft([[(*corner, height) for corner in outline] for height in (low, high)])
    top = loft([[(left, along, high), (right, along, high)] for along in (near, far)])
    bottom = loft([[(right, along, low), (left, along, low)] for along in (near, far)])
    return np.concatenate([sides, top, bottom])


def hoop(radius: float, thickness: float, sides: int = 24) -> Points:
    """A ring that lies flat around the origin."""
    angle = np.linspace(0, math.tau, 7)
    return lathe(np.stack([radius + thickness * np.cos(angle), thickness * np.sin(angle)], axis=1), sides)


def polygon(corners: Sequence[tuple[float, float]]) -> Points:
    """A flat shape that faces up: a fan from the first corner, going anticlockwise."""
    flat = [(x, y, 0.0) for x, y in corners]
    return np.array([(flat[0], flat[index], flat[index + 1]) for index in range(1, len(flat) - 1)])


def moved(shape: Points, by: ArrayLike) -> Points:
    return np.asarray(shape + np.asarray(by, dtype=float))


def turned(shape: Points, degrees: float) -> Points:
    """Turned anticlockwise around the vertical, like a Panda3D heading."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.asarray(shape @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]))


def upright(shape: Points) -> Points:
    """Stands a flat shape up, so that it faces the approaching sphere."""
    return np.asarray(shape @ np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]))


def _unit(vectors: Points) -> Points:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9))
