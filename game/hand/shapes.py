"""Makes the hand's triangle meshes, either from a signed distance field or by revolving a profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.hand.skeleton import Floats

Indices = NDArray[np.intp]
# A field maps points (n, 3) to their distances (n,) from a surface, which are negative inside it.
DistanceField = Callable[[Floats], Floats]


@dataclass(frozen=True)
class TriangleMesh:
    """`points`, `normals` and `colours` have the shape (n, 3). Each row of `triangles` indexes three points."""

    points: Floats
    normals: Floats
    colours: Floats
    triangles: Indices

    def moved(self, turn: Floats, shift: ArrayLike) -> "TriangleMesh":
        return replace(self, points=self.points @ turn.T + np.asarray(shift), normals=self.normals @ turn.T)


def join(meshes: Sequence[TriangleMesh]) -> TriangleMesh:
    starts = np.cumsum([0] + [len(mesh.points) for mesh in meshes[:-1]])
    return TriangleMesh(
        np.concatenate([mesh.points for mesh in meshes]),
        np.concatenate([mesh.normals for mesh in meshes]),
        np.concatenate([mesh.colours for mesh in meshes]),
        np.concatenate([mesh.triangles + start for mesh, start in zip(meshes, starts, strict=True)]),
    )


def unit(vectors: Floats) -> Floats:
    """Scale vectors to length 1 along the last axis."""
    scaled: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9)
    return scaled


def smoothstep(values: ArrayLike, start: float, end: float) -> Floats:
    """Return a smooth S-curve that is 0 at `start` and 1 at `end`."""
    share = np.clip((np.asarray(values) - start) / (end - start), 0, 1)
    eased: Floats = share * share * (3 - 2 * share)
    return eased


def rod_distance(points: Floats, start: ArrayLike, end: ArrayLike, start_radius: float, end_radius: float) -> Floats:
    """Return the signed distance of each point from a tapering rod with round ends."""
    offsets, axis = points - np.asarray(start), np.subtract(end, start)
    along = np.clip(offsets @ axis / (axis @ axis), 0, 1)
    offsets -= along[:, None] * axis
    radius = start_radius + along * (end_radius - start_radius)
    distance: Floats = np.sqrt(np.einsum("ij,ij->i", offsets, offsets)) - radius
    return distance


def smooth_union(first: Floats, second: Floats, reach: float) -> Floats:
    """Return the union of two distance fields, with the crease filled in where they differ by less than `reach`."""
    overlap = np.maximum(reach - np.abs(first - second), 0)
    union: Floats = np.minimum(first, second) - overlap**2 / (4 * reach)
    return union


def mesh_field(field: DistanceField, axes: Sequence[Floats], colour: ArrayLike) -> TriangleMesh:
    """Mesh the surface of a field by the method of surface nets, on the grid with these x, y and z coordinates.

    Every grid cell that the surface crosses gets one vertex, which is then pulled onto the surface.
    """
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    inside = field(grid.reshape(-1, 3)).reshape(grid.shape[:3]) < 0
    steps = np.eye(3, dtype=np.intp)
    rings = []
    for axis in range(3):
        crossings = np.argwhere(np.diff(inside, axis=axis))
        u, v = steps[(axis + 1) % 3], steps[(axis + 2) % 3]
        cells = crossings[:, None] - np.array([u + v, v, 0 * u, u])
        rings.append(np.where(inside[tuple(crossings.T)][:, None, None], cells, cells[:, ::-1]))
    cells, corners = np.unique(
        np.ravel_multi_index(np.concatenate(rings).reshape(-1, 3).T, inside.shape), return_inverse=True
    )
    quads = corners.reshape(-1, 4)
    lowest = np.column_stack(np.unravel_index(cells, inside.shape))
    points = np.mean([grid[tuple((lowest + corner).T)] for corner in product((0, 1), repeat=3)], axis=0)

    for _ in range(3):
        points = _even_out(points, quads)
        slope = _gradient(field, points, 0.5)
        points -= unit(slope) * (field(points) / np.maximum(np.linalg.norm(slope, axis=1), 0.7))[:, None]
    return TriangleMesh(
        points, unit(_gradient(field, points, 1.5)), np.tile(colour, (len(points), 1)), _split(quads, points)
    )


def revolve(
    profile: Sequence[tuple[float, float]], sides: int, colour: ArrayLike, stretch: ArrayLike = (1, 1, 1)
) -> TriangleMesh:
    """Return the surface that (radius, z) points sweep around the z axis. They are listed upwards along the outside."""
    radius, height = np.array(profile, dtype=float).T[:, :, None]
    angles = (np.arange(sides) + 0.5) * 2 * np.pi / sides

    def sweep(outward: Floats, upward: Floats) -> Floats:
        rings = np.broadcast_arrays(outward * np.cos(angles), outward * np.sin(angles), upward)
        return np.stack(rings, axis=-1).reshape(-1, 3)

    points = sweep(radius, height) * np.asarray(stretch)
    normals = unit(sweep(np.gradient(height, axis=0), -np.gradient(radius, axis=0)) / np.asarray(stretch))
    here = np.arange(len(points)).reshape(-1, sides)
    beside = np.roll(here, -1, axis=1)
    quads = np.stack([here[:-1], beside[:-1], beside[1:], here[1:]], axis=-1).reshape(-1, 4)
    return TriangleMesh(points, normals, np.tile(colour, (len(points), 1)), _split(quads, points))


def _gradient(field: DistanceField, points: Floats, step: float) -> Floats:
    """Estimate the field's gradient from four samples at the corners of a tetrahedron around each point."""
    corners = np.array([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)])
    samples = field((points[:, None] + step * corners).reshape(-1, 3)).reshape(-1, 4)
    slope: Floats = samples @ corners / (4 * step)
    return slope


def _even_out(points: Floats, quads: Indices) -> Floats:
    """Move each point to the mean of the centres of its quads."""
    total = np.zeros_like(points)
    np.add.at(total, quads, points[quads].mean(axis=1, keepdims=True))
    return total / np.bincount(quads.ravel())[:, None]


def _split(quads: Indices, points: Floats) -> Indices:
    """Cut each quad along its shorter diagonal, and drop triangles without area."""
    diagonals = np.linalg.norm(points[quads[:, :2]] - points[quads[:, 2:]], axis=-1)
    quads = np.where(diagonals[:, :1] > diagonals[:, 1:], np.roll(quads, 1, axis=1), quads)
    triangles = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    a, b, c = points[triangles.T]
    kept: Indices = triangles[np.linalg.norm(np.cross(b - a, c - a), axis=1) > 1e-9]
    return kept
