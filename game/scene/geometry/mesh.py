"""Low-polygon shapes, gathered into one node with the sunlight baked into their colours.

A shape is an array (triangles, 3 corners, xyz), wound anticlockwise as seen from outside. X points right, Y ahead and Z
up.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from panda3d.core import Geom, GeomNode, GeomTriangles, GeomVertexData, GeomVertexFormat, NodePath, TransparencyAttrib

from game.scene.palette import World

Points = NDArray[np.float64]
Node: TypeAlias = "NodePath[Any]"

SUN = np.array([0.42, -0.38, 0.82])  # This vector points towards the sun.
_DAYLIGHT = (0.40, 0.36, 0.28), (0.64, 0.66, 0.73)  # These are the colours of sunlight and skylight.
VERTEX = np.dtype([("position", "f4", 3), ("colour", "u1", 4)])


class MeshBuilder:
    """Collects shapes, and attaches them as one node. They are lit like the scenery of `world`, or else by daylight.

    `heading` says how the node will be turned, so that the sun stays in its place.
    """

    def __init__(self, heading: float = 0.0, world: World | None = None) -> None:
        self._sun = turned(SUN, -heading)
        self._lights = np.array((world.sunlight, world.skylight) if world else _DAYLIGHT)
        self._parts: list[Points] = []

    def add(self, shape: Points, colour: ArrayLike, *, lit: bool = True, alpha: ArrayLike = 1.0) -> None:
        """Add a shape. `colour` is one colour, one for each triangle (n, 1, 3) or one for each corner (n, 3, 3)."""
        # Each corner holds x, y, z, red, green, blue, alpha and whether it is lit.
        part = np.empty((len(shape), 3, 8))
        part[..., :3], part[..., 3:6], part[..., 6], part[..., 7] = shape, colour, alpha, lit
        self._parts.append(part)

    def attach(self, parent: Node, name: str) -> Node:
        node = GeomNode(name)
        if self._parts:
            vertices = self._bake(np.concatenate(self._parts))
            data = GeomVertexData(name, GeomVertexFormat.get_v3c4(), Geom.UH_static)
            data.modify_array_handle(0).copy_data_from(vertices.tobytes())
            triangles = GeomTriangles(Geom.UH_static)
            triangles.add_next_vertices(vertices.size)
            geom = Geom(data)
            geom.add_primitive(triangles)
            node.add_geom(geom)
        return parent.attach_new_node(node)

    def attach_transparent(self, parent: Node, name: str) -> Node:
        """Attach the shapes with transparency, so that their `alpha` takes effect."""
        node = self.attach(parent, name)
        node.set_transparency(TransparencyAttrib.M_alpha)
        node.set_depth_write(False)
        return node

    def _bake(self, faces: Points) -> NDArray[np.void]:
        """Return vertices whose colours include the light that falls on each triangle."""
        normals = np.cross(faces[:, 1, :3] - faces[:, 0, :3], faces[:, 2, :3] - faces[:, 0, :3])
        size = np.linalg.norm(normals, axis=1, keepdims=True)
        real = size[:, 0] > 1e-7  # The poles of a revolved shape leave triangles without area.
        faces, normals = faces[real], (normals[real] / size[real])[:, None]
        sunlight, skylight = self._lights
        light = (
            skylight + 0.07 * normals[..., 2:] + sunlight * np.clip(normals @ self._sun * 0.8 + 0.25, 0, 1)[..., None]
        )
        faces[..., 3:6] *= np.where(faces[..., 7:] > 0, np.minimum(light, 1.02), 1)
        vertices = np.empty(faces.shape[:2], VERTEX)
        vertices["position"], vertices["colour"] = faces[..., :3], np.clip(faces[..., 3:7], 0, 1) * 255
        return vertices


def shaded(values: Points, stops: ArrayLike, colours: ArrayLike) -> Points:
    """Return a colour for each value, from a gradient through `colours` at the rising `stops`."""
    return np.stack([np.interp(values, np.asarray(stops), channel) for channel in np.asarray(colours).T], axis=-1)


def add_glow(mesh: MeshBuilder, radius: float, colour: ArrayLike, strength: float, at: ArrayLike = (0, 0, 0)) -> None:
    """Add an upright spot of light that fades towards its rim."""
    shape = upright(lathe([(1, 0), (0.45, 0), (0, 0)], 12))
    alpha = np.interp(np.linalg.norm(shape, axis=-1), (0, 0.45, 1), (strength, 0.35 * strength, 0))
    mesh.add(moved(shape * radius, at), colour, lit=False, alpha=alpha)


def set_visible(node: Node, visible: bool) -> None:
    if visible:
        node.show()
    else:
        node.hide()


def loft(rings: ArrayLike) -> Points:
    """Return the surface over a grid of points (rows, columns, 3).

    It faces the side from which each row runs left to right and the rows follow each other upwards.
    """
    grid = np.asarray(rings, dtype=float)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)


def lathe_rings(profile: ArrayLike, sides: int) -> Points:
    """Return a closed ring of points for each (radius, height) pair, with the shape (pairs, sides + 1, 3)."""
    radius, height = np.asarray(profile, dtype=float).T[..., None]
    angle = np.linspace(0, math.tau, sides + 1)
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), height + 0 * angle], axis=-1)


def lathe(profile: ArrayLike, sides: int = 12, at: ArrayLike = (0, 0, 0)) -> Points:
    """Revolve (radius, height) pairs, listed from the bottom up, around the vertical."""
    return moved(loft(lathe_rings(profile, sides)), at)


def ball(radius: float, at: ArrayLike = (0, 0, 0), sides: int = 8) -> Points:
    latitude = np.linspace(-math.pi / 2, math.pi / 2, sides // 2 + 2)
    return lathe(np.stack([np.cos(latitude), np.sin(latitude)], axis=1) * radius, sides, at)


def post(radius: float, height: float, at: ArrayLike = (0, 0, 0), sides: int = 8) -> Points:
    return lathe([(radius, 0), (radius, height), (0, height)], sides, at)


def _cube() -> Points:
    sides = loft([[(x, y, z) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))] for z in (0, 1)])
    top = loft([[(0, y, 1), (1, y, 1)] for y in (0, 1)])
    return np.concatenate([sides, top, top[:, ::-1] * (1, 1, 0)])


_CUBE = _cube()


def box(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> Points:
    (left, right), (near, far), (low, high) = sorted(x), sorted(y), sorted(z)
    return np.asarray(_CUBE * (right - left, far - near, high - low) + (left, near, low))


def hoop(radius: float, thickness: float, sides: int = 24) -> Points:
    """Return a ring that lies flat around the origin."""
    angle = np.linspace(0, math.tau, 5)
    return lathe(np.stack([radius + thickness * np.cos(angle), thickness * np.sin(angle)], axis=1), sides)


def disc(radius: float, hole: float = 0.0, sides: int = 24) -> Points:
    return lathe([(radius, 0), (hole, 0)], sides)


def tube(path: ArrayLike, radii: ArrayLike, sides: int = 5) -> Points:
    """Return a bent rod through (x, z) points in the upright plane."""
    points = np.asarray(path, dtype=float)
    ahead = np.gradient(points, axis=0)
    ahead /= np.linalg.norm(ahead, axis=1, keepdims=True)
    angle, radius = np.linspace(0, math.tau, sides + 1), np.reshape(radii, (-1, 1))
    out, deep = radius * np.cos(angle), radius * np.sin(angle)
    x, z = points[:, :1] + out * ahead[:, 1:], points[:, 1:] - out * ahead[:, :1]
    return loft(np.stack([x, deep + 0 * x, z], axis=-1))


def polygon(corners: Sequence[tuple[float, float]]) -> Points:
    """Return a flat shape that faces up, as a fan from the first of the anticlockwise corners."""
    flat = [(x, y, 0.0) for x, y in corners]
    return np.array([(flat[0], flat[index], flat[index + 1]) for index in range(1, len(flat) - 1)])


def moved(shape: Points, by: ArrayLike) -> Points:
    return np.asarray(shape + np.asarray(by, dtype=float))


def turned(shape: Points, degrees: float) -> Points:
    """Turn a shape anticlockwise around the vertical, like a Panda3D heading."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.asarray(shape @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]))


def upright(shape: Points) -> Points:
    """Stand a flat shape up, so that it faces the approaching sphere."""
    return np.asarray(shape @ np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]))
