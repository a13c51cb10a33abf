"""The basket at the end of the track, with its flags."""

import math
from itertools import pairwise

import numpy as np

from game.rules.guided.course import BASKET_RADIUS
from game.scene.geometry.mesh import MeshBuilder, Node, ball, disc, hoop, lathe, moved, polygon, post, upright
from game.scene.palette import ACTION_COLOURS, CORAL, GOLD, WHITE, WOOD, mix

HEIGHT = 1.3
_FLAGS = (CORAL, GOLD, ACTION_COLOURS["accelerate"], WHITE)


def build_basket(node: Node, bunting_heading: float | None, rim_radius: float = BASKET_RADIUS) -> None:
    """Build the basket under `node`, which is at the middle of its floor. Without a heading it has no bunting."""
    mesh, courses, sides = MeshBuilder(node.get_h()), 5, 24

    def radius(z: float) -> float:
        return rim_radius * (0.82 + 0.2 * math.sqrt(z / HEIGHT))

    for index in range(courses):
        low, high = HEIGHT * index / courses, HEIGHT * (index + 1) / courses
        middle, waist = (low + high) / 2, radius((low + high) / 2)
        band = lathe([(radius(low), low), (waist + 0.09, middle), (radius(high), high), (radius(low), low)], sides)
        weave = (np.arange(len(band)) // 2 + index) % 2
        mesh.add(band, np.array([mix(WOOD, GOLD, 0.6), mix(WOOD, GOLD, 0.15)])[weave][:, None])
    mesh.add(moved(hoop(radius(HEIGHT), 0.16, sides), (0, 0, HEIGHT)), WOOD)
    mesh.add(post(radius(0) + 0.2, 0.1, (0, 0, -0.1), sides), mix(WHITE, GOLD, 0.25))
    mesh.add(moved(disc(0.68 * rim_radius, 0.55 * rim_radius), (0, 0, 0.02)), CORAL)
    mesh.attach(node, "weave")
    if bunting_heading is None:
        return
    bunting = MeshBuilder(node.get_h() + bunting_heading)
    _add_bunting(bunting, rim_radius + 0.7)
    flags = bunting.attach(node, "bunting")
    flags.set_h(bunting_heading)


def _add_bunting(mesh: MeshBuilder, reach: float) -> None:
    for side in (-reach, reach):
        mesh.add(post(0.07, 4.0, (side, 1.6, -0.2)), WHITE)
        mesh.add(ball(0.17, (side, 1.6, 3.9)), GOLD)
    stops = [(x, 3.1 + 0.6 * (x / reach) ** 2) for x in np.linspace(-reach, reach, 10)]
    for index, ((left, left_z), (right, right_z)) in enumerate(pairwise(stops)):
        flag = polygon([(left, left_z), ((left + right) / 2, (left_z + right_z) / 2 - 0.65), (right, right_z)])
        mesh.add(moved(upright(flag), (0, 1.6, 0)), _FLAGS[index % len(_FLAGS)], lit=False)
