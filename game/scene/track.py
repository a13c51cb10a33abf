"""The deck with its markings, the checkpoints' flags and the basket."""

import math
from itertools import pairwise

import numpy as np

from game.rules.course import BASKET_RADIUS, Course
from game.scene.centre_line import CentreLine
from game.scene.mesh import Mesh, Node, Points, ball, hoop, lathe, loft, moved, polygon, post, turned, upright
from game.scene.palette import GOLD, INK, MARBLE, WHITE, WOOD, Colour, World, mix
from game.scene.symbols import disc

HALF_WIDTH = 1.6
PAINT = 0.015
"""How far markings float above the deck, so that the two do not flicker."""
_EDGE = HALF_WIDTH + 0.24
_THICKNESS = 0.6
_KERB = [(HALF_WIDTH, 0), (HALF_WIDTH + 0.04, 0.14), (_EDGE - 0.04, 0.14), (_EDGE, 0.08), (_EDGE, -0.16)]
_SKIRT = [(_EDGE, -0.16), (_EDGE - 0.08, -0.16), (_EDGE - 0.2, -_THICKNESS), (0, -_THICKNESS)]


def add_deck(
    mesh: Mesh, line: CentreLine, world: World, span: tuple[float, float], floor: float, climb: float = 0.0
) -> None:
    """Planks between two kerbs, closed at both ends."""
    rows = 2 * max(round(span[1] - span[0]), 1) + 1
    path = np.stack([np.zeros(rows), np.linspace(*span, rows), np.linspace(floor, floor + climb, rows)], axis=1)

    def strip(profile: list[tuple[float, float]]) -> Points:
        return line.bend(loft(path[:, None] + np.array([(x, 0, z) for x, z in profile])))

    planks = strip([(-HALF_WIDTH, 0), (HALF_WIDTH, 0)])
    tones = np.array([world.deck, mix(world.deck, WOOD, 0.13)])
    mesh.add(planks, tones[(np.arange(len(planks)) // 4 + round(span[0])) % 2][:, None])
    skirt = mix(world.deck, WOOD, 0.55)
    for profile, colour in ((_KERB, world.kerb), (_SKIRT, skirt)):
        mesh.add(strip(profile), colour)
        mesh.add(strip([(-x, z) for x, z in reversed(profile)]), colour)
    cap = upright(polygon([(-_EDGE, 0), (0.2 - _EDGE, -_THICKNESS), (_EDGE - 0.2, -_THICKNESS), (_EDGE, 0)]))
    mesh.add(line.bend(moved(cap, path[0])), skirt)
    mesh.add(line.bend(moved(turned(cap, 180), path[-1])), skirt)


def add_chequers(mesh: Mesh, line: CentreLine, distance: float, floor: float) -> None:
    size = HALF_WIDTH / 4
    square = polygon([(0, 0), (size, 0), (size, size), (0, size)])
    for column in range(8):
        for row in range(3):
            corner = (column * size - HALF_WIDTH, distance + row * size, floor + PAINT)
            mesh.add(line.bend(moved(square, corner)), INK if (row + column) % 2 else WHITE)


class Checkpoint:
    """A pad on the deck, and a flag that is hoisted when the sphere has passed it."""

    def __init__(self, parent: Node, line: CentreLine, distance: float, floor: float) -> None:
        self.distance = distance
        node = line.anchor(parent, "checkpoint", distance, floor)
        mesh = Mesh(node.get_h())
        mesh.add(moved(disc(1.15, 0.95), (0, 0, PAINT)), GOLD)
        mesh.add(moved(disc(0.75), (0, 0, PAINT)), mix(GOLD, WHITE, 0.35))
        mesh.add(post(0.05, 2.7, (0.12 - _EDGE, 0, 0)), WHITE)
        mesh.add(ball(0.12, (0.12 - _EDGE, 0, 2.75)), GOLD)
        mesh.attach(node, "pad")
        self._flag = _pennant(node, GOLD)
        self._hoisted = 0.0

    def update(self, reached: bool, dt: float) -> None:
        self._hoisted = min(self._hoisted + 1.5 * dt, 1.0) if reached else 0.0
        self._flag.set_pos(0.12 - _EDGE, 0, 0.7 + 1.55 * self._hoisted)


def build_basket(parent: Node, line: CentreLine, course: Course) -> None:
    node = line.anchor(parent, "basket", course.basket_centre, course.basket_floor)
    mesh = Mesh(node.get_h())
    height, courses, sides = 1.3, 7, 32

    def radius(z: float) -> float:
        return BASKET_RADIUS * (0.82 + 0.2 * math.sqrt(z / height))

    for index in range(courses):
        low, high = height * index / courses, height * (index + 1) / courses
        middle, waist = (low + high) / 2, radius((low + high) / 2)
        band = lathe([(waist, low), (waist + 0.09, middle), (waist, high), (waist - 0.09, middle), (waist, low)], sides)
        weave = (np.arange(len(band)) // 2 + index) % 2
        mesh.add(band, np.array([mix(WOOD, GOLD, 0.55), mix(WOOD, GOLD, 0.1)])[weave][:, None])
    mesh.add(moved(hoop(radius(height), 0.14, sides), (0, 0, height)), WOOD)
    mesh.add(post(radius(0) + 0.15, 0.1, (0, 0, -0.1), sides), WHITE)
    for outer in (1.4, 0.8):
        mesh.add(moved(disc(outer, outer - 0.3), (0, 0, PAINT)), mix(MARBLE, WHITE, 0.25))
    mesh.attach(node, "weave")
    bunting = Mesh(node.get_h() + 35)
    _add_bunting(bunting, BASKET_RADIUS + 0.7)
    bunting.attach(node, "bunting").set_h(35)  # half way to where the camera ends up


def _add_bunting(mesh: Mesh, reach: float) -> None:
    for side in (-reach, reach):
        mesh.add(post(0.07, 4.0, (side, 1.6, -0.2)), WHITE)
        mesh.add(ball(0.17, (side, 1.6, 3.9)), GOLD)
    stops = [(x, 3.1 + 0.6 * (x / reach) ** 2) for x in np.linspace(-reach, reach, 10)]
    for index, ((left, left_z), (right, right_z)) in enumerate(pairwise(stops)):
        flag = polygon([(left, left_z), ((left + right) / 2, (left_z + right_z) / 2 - 0.65), (right, right_z)])
        mesh.add(moved(upright(flag), (0, 1.6, 0)), (MARBLE, GOLD, INK)[index % 3], lit=False)


def _pennant(parent: Node, colour: Colour) -> Node:
    mesh = Mesh()
    mesh.add(upright(polygon([(0, 0.36), (-1.2, 0), (0, -0.36)])), colour, lit=False)
    flag = mesh.attach(parent, "flag")
    flag.set_two_sided(True)
    return flag
