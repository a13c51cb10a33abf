"""Every particle of a scene, in one pool and one mesh."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import Geom, GeomNode, GeomTriangles, GeomVertexData, GeomVertexFormat, LPoint3, OmniBoundingVolume

from game.scene.geometry.mesh import VERTEX, Node
from game.scene.palette import Colour

POOL_SIZE = 260  # At most this many particles exist at once.
_CORNERS = 8
_ANGLES = np.arange(_CORNERS) * 2 * np.pi / _CORNERS
# The corners of a particle alternate between these two multiples of its size.
_RADII = {"puff": (1.0, 1.0), "spark": (1.3, 0.42), "confetti": (1.2, 0.85)}
_FAN = [(0, 1 + corner, 1 + (corner + 1) % _CORNERS) for corner in range(_CORNERS)]
_INDICES = (np.arange(POOL_SIZE)[:, None, None] * (_CORNERS + 1) + np.array(_FAN)).astype(np.uint16)
_REDUCED_SHARE, _REDUCED_SPEED = 0.25, 0.5  # Reduced motion scales the count and the speed by these factors.


@dataclass(frozen=True, slots=True)
class Burst:
    """Particles start on a level ring of `radius`, and fly `outward` and `upward` until the air has stopped them."""

    shape: Literal["puff", "spark", "confetti"]
    colours: tuple[Colour, ...]
    count: int
    size: float
    seconds: float
    radius: float = 0.0
    outward: tuple[float, float] = (0.0, 0.0)
    upward: tuple[float, float] = (0.0, 0.0)
    """`outward` and `upward` are the least and the most that particles travel, in metres."""
    sinking: float = 0.0
    """Particles sink at this speed, in metres a second."""


class Particles:
    """Draws bursts of particles. With `reduced_motion` they are few and slow.

    Particles shrink away instead of fading, because transparent ones would have to be sorted by depth.
    """

    def __init__(self, parent: Node, camera: Node, *, reduced_motion: bool) -> None:
        self._camera, self._reduced_motion = camera, reduced_motion
        self._random = np.random.default_rng(0)
        self._time, self._last_death, self._next = 0.0, -1.0, 0
        self._origin, self._travel = np.zeros((2, POOL_SIZE, 3), np.float32)
        self._born, self._dies = np.zeros(POOL_SIZE), np.full(POOL_SIZE, -1.0)
        self._sinking, self._flutter, self._phase = np.zeros((3, POOL_SIZE), np.float32)
        self._outline = np.zeros((POOL_SIZE, _CORNERS + 1, 2), np.float32)
        self._vertices = np.zeros((POOL_SIZE, _CORNERS + 1), VERTEX)
        geom = Geom(GeomVertexData("particles", GeomVertexFormat.get_v3c4(), Geom.UH_stream))
        triangles = GeomTriangles(Geom.UH_stream)
        triangles.set_index_type(Geom.NT_uint16)
        geom.add_primitive(triangles)
        geom.set_bounds(OmniBoundingVolume())
        self._geoms = GeomNode("particles")
        self._geoms.add_geom(geom)
        self._geoms.set_bounds(OmniBoundingVolume())
        self._geoms.set_final(True)
        self._node = parent.attach_new_node(self._geoms)
        self._node.set_two_sided(True)
        self._node.hide()

    def emit(self, burst: Burst, at: LPoint3) -> None:
        """Start a burst. When the pool is full, the oldest particles make room."""
        count = max(round(burst.count * _REDUCED_SHARE), 1) if self._reduced_motion else burst.count
        slots = (self._next + np.arange(count)) % POOL_SIZE
        self._next = (self._next + count) % POOL_SIZE
        out, up, life, size, turn = self._random.random((5, count))
        angle = (np.arange(count) + turn) * (2 * np.pi / count)
        ring = np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=1)
        self._origin[slots] = ring * burst.radius + tuple(at)
        self._travel[slots] = ring * _between(burst.outward, out)[:, None]
        self._travel[slots, 2] = _between(burst.upward, up)
        self._born[slots], self._dies[slots] = self._time, self._time + burst.seconds * (0.7 + 0.3 * life)
        self._last_death = max(self._last_death, self._time + burst.seconds)
        self._sinking[slots], self._phase[slots] = burst.sinking * (0.7 + 0.6 * size), life * 40
        self._flutter[slots] = burst.shape == "confetti" and not self._reduced_motion
        radii = np.resize(_RADII[burst.shape], _CORNERS) * (burst.size * (0.7 + 0.5 * size))[:, None]
        corners = _ANGLES + turn[:, None] * 6 * (burst.shape != "spark")
        self._outline[slots, 1:] = np.stack([radii * np.cos(corners), radii * np.sin(corners)], axis=-1)
        colours = np.array([(*colour, 1.0) for colour in burst.colours]) * 255
        self._vertices["colour"][slots] = colours[slots % len(colours), None]

    def update(self, dt: float) -> None:
        self._time += dt * (_REDUCED_SPEED if self._reduced_motion else 1.0)
        live = np.flatnonzero(self._dies > self._time) if self._time < self._last_death else ()
        if not len(live):
            self._node.hide()
            return
        age, left = self._time - self._born[live], self._dies[live] - self._time
        flown = 1 - np.exp(-4 * age)
        centre = self._origin[live] + self._travel[live] * flown[:, None]
        centre[:, 2] -= self._sinking[live] * (age - flown / 4)
        flutter, beat = self._flutter[live], self._phase[live] + 5 * age
        centre[:, 0] += 0.15 * flutter * flown * np.sin(beat / 2)
        size = np.minimum(np.minimum(0.4 + age * 8, left * 3), 1)
        facing = self._camera.get_quat(self._node)
        axes = np.empty((len(live), 2, 3), np.float32)
        axes[:, 0] = size[:, None] * tuple(facing.get_right())
        axes[:, 1] = (size * (1 - flutter * (0.4 + 0.4 * np.sin(beat))))[:, None] * tuple(facing.get_up())
        vertices = self._vertices[live]
        vertices["position"] = self._outline[live] @ axes + centre[:, None].astype(np.float32)
        geom = self._geoms.modify_geom(0)
        geom.modify_vertex_data().modify_array_handle(0).copy_data_from(vertices.tobytes())
        geom.modify_primitive(0).modify_vertices().modify_handle().copy_data_from(_INDICES[: len(live)].tobytes())
        self._node.show()


def _between(limits: tuple[float, float], share: ArrayLike) -> np.ndarray:
    return np.asarray(limits[0] + (limits[1] - limits[0]) * np.asarray(share))
