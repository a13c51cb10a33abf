"""What stands still in a Carry scene: the island, the stand on which the spheres wait, and the scenery behind."""

import numpy as np
from panda3d.core import LPoint3

from game.scene.carry.spheres import RADIUS
from game.scene.environment import Environment
from game.scene.geometry.mesh import MeshBuilder, box, lathe, moved, post, turned
from game.scene.landscape.scatter import Landscape
from game.scene.palette import WOOD, World

STAND = LPoint3(0, 0, 1.75)
"""The middle of the sphere that is taken next."""
QUEUE_STEP = LPoint3(-1.3, 1.2, 0.04)
QUEUE_LENGTH = 3

_DEPTH = 4.0  # The island reaches about this far in front of the way, and behind it.
# Each land and each piece of low scenery is (x from the island's middle, y, z, scale). They lie low or aside, so that
# the hand and its dial have plain sky behind them.
_LANDS = ((-27, 46, -3, 1.1), (-38, 62, 0, 1.3), (31, 34, -6, 1.1))
_LOW_SCENERY = ((-19, 12, -12, 1.2), (19, 10, -12, 1.2))


def build_island(environment: Environment, landscape: Landscape, world: World, span: tuple[float, float]) -> None:
    """Build an island that has room for everything between the two places of `span`."""
    builder, middle, radius = landscape.builder, sum(span) / 2, (span[1] - span[0]) / 2 + 2.6
    mesh = builder.new_mesh()
    builder.add_land(mesh, radius)
    land = mesh.attach(environment.root, "island")
    land.set_pos_hpr_scale((middle, 0.6, 0), (0, 0, 0), (1, _DEPTH / radius, 0.6))
    mesh = builder.new_mesh()
    for share, y, size in ((-0.36, 3.4, 0.5), (0.72, 2.2, 0.75)):
        builder.add_plant(mesh, np.array([middle + share * radius, y, 0.0]), size)
    for x in np.linspace(*span, 8)[1:-1]:
        builder.add_ground_detail(mesh, np.array([x, builder.random.uniform(-2.1, -1.6), 0.0]))
    mesh.attach(environment.root, "plants")
    _build_stand(environment, world)
    lands = [builder.land(3), builder.land(2)]
    for index, (x, y, z, scale) in enumerate(_LANDS):
        landscape.place(lands[index % 2], np.array([middle + x, y, z]), scale, 40 * index)
    for x, y, z, scale in _LOW_SCENERY:
        landscape.place(builder.low_scenery(), np.array([middle + x, y, z]), scale)
    landscape.place(builder.landmark(), np.array([middle + 23, 44, -3.5]), 1.2)


def _build_stand(environment: Environment, world: World) -> None:
    mesh, top = MeshBuilder(), STAND.z - RADIUS
    mesh.add(
        lathe([(0.62, 0), (0.5, 0.16), (0.2, 0.3), (0.2, top - 0.25), (0.5, top + 0.06), (0, top)], 12), world.kerb
    )
    heading = float(np.degrees(np.arctan2(-QUEUE_STEP.x, QUEUE_STEP.y)))
    step = QUEUE_STEP.xy.length()
    for index in range(1, QUEUE_LENGTH):
        at = QUEUE_STEP * index
        plank = box((-0.42, 0.42), (-0.55 * step, 0.5 * step), (top - 0.14, top))
        mesh.add(moved(turned(plank, heading), tuple(at)), WOOD)
        mesh.add(post(0.12, top + at.z - 0.1, (at.x, at.y, 0), 6), world.skirt)
    mesh.attach(environment.root, "stand")
