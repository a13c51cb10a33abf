"""A few strokes from which each thing in the garden is drawn. A thing stands at the origin and faces -Y."""

from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from game.scene.geometry.mesh import (
    MeshBuilder,
    Node,
    Points,
    ball,
    box,
    lathe,
    moved,
    polygon,
    post,
    tube,
    turned,
    upright,
)
from game.scene.palette import INK, WHITE, Colour, mix, rgb

Motion = Literal["roll", "spin", "bob", "sway"]
"""A part rolls around its Y axis or spins around its Z axis, or it gently rises and falls, or leans to and fro."""

COLOURS = {
    "red": rgb(0xF4504C),
    "yellow": rgb(0xFFD23F),
    "blue": rgb(0x4A9DF8),
    "pink": rgb(0xFF94C2),
    "orange": rgb(0xFF9440),
    "purple": rgb(0xA878F0),
}
GREEN, DARK_GREEN = rgb(0x4DB64C), rgb(0x2B8F4E)
CREAM, STONE, WATER, SAND, BARK = rgb(0xFFF6E5), rgb(0xC3C4CE), rgb(0x62CCF2), rgb(0xF8E2A8), rgb(0x8A5A38)


class Sketch:
    """Collects one thing's shapes. `colour` is the one that the patient chose for it, and `pale` a tint of that."""

    def __init__(self, colour: Colour) -> None:
        self.colour, self.pale = colour, mix(colour, WHITE, 0.45)
        self.mesh = MeshBuilder()
        self._parts: list[tuple[Self, Motion, tuple[float, float, float]]] = []

    def part(self, motion: Motion, at: tuple[float, float, float] = (0, 0, 0)) -> Self:
        """Return the sketch of a part that moves around the point `at`."""
        part = type(self)(self.colour)
        self._parts.append((part, motion, at))
        return part

    def attach(self, parent: Node, name: str) -> Node:
        """Attach the thing. Each moving part is a child that is tagged with its motion."""
        node = self.mesh.attach(parent, name)
        for part, motion, at in self._parts:
            child = part.attach(node.attach_new_node("pivot"), "part")
            child.get_parent().set_pos(*at)
            child.set_tag("motion", motion)
        return node

    def ball(self, at: ArrayLike, size: float | tuple[float, float, float], colour: Colour) -> None:
        """Add a ball of this radius, or an egg with these three."""
        self.mesh.add(moved(ball(1, sides=8 if np.max(size) > 0.2 else 5) * size, at), colour)

    def post(self, at: ArrayLike, radius: float, height: float, colour: Colour) -> None:
        self.mesh.add(post(radius, height, at, 10 if radius > 0.15 else 4), colour)

    def cone(self, at: ArrayLike, radius: float, height: float, colour: Colour) -> None:
        self.turn(at, [(radius, 0), (0, height)], colour)

    def turn(self, at: ArrayLike, profile: ArrayLike, *colours: Colour, sides: int = 10) -> None:
        """Add a shape that is revolved from (radius, height) pairs. Several colours make upright stripes."""
        shape = lathe(profile, sides, at)
        self.mesh.add(shape, np.array(colours)[np.arange(len(shape)) // 2 % len(colours)][:, None])

    def block(self, at: ArrayLike, size: tuple[float, float, float], colour: Colour) -> None:
        """Add a box whose underside has its middle at `at`."""
        width, depth, height = size
        self.mesh.add(moved(box((-width / 2, width / 2), (-depth / 2, depth / 2), (0, height)), at), colour)

    def roof(self, at: ArrayLike, size: tuple[float, float, float], colour: Colour, gable: Colour) -> None:
        """Add a pitched roof with its gable to the front."""
        width, depth, height = size
        self.flat(
            moved(np.zeros(3), at) - (0, depth / 2 - 0.1, 0), [(-width / 2, 0), (width / 2, 0), (0, height)], gable
        )
        for side in (-1, 1):
            eave = [(side * width * 0.56, y * depth / 2, -0.12 * height) for y in (-1, 1)]
            ridge = [(0, y * depth / 2, height) for y in (1, -1)]
            slope = np.array([*eave, *ridge])[[[0, 1, 2], [0, 2, 3]]]
            self.mesh.add(moved(np.concatenate([slope, slope[:, ::-1]]), at), colour)
            edge = [(side * width * 0.56, -0.12 * height), (0, height)]
            self.rod(moved(np.zeros(3), at) - (0, depth / 2, 0), edge, 0.06 * width, colour)

    def rod(self, at: ArrayLike, path: ArrayLike, radius: ArrayLike, colour: Colour, heading: float = 0.0) -> None:
        """Add a bent rod through (x, z) points."""
        self.mesh.add(moved(turned(tube(path, radius), heading), at), colour)

    def flat(self, at: ArrayLike, corners: list[tuple[float, float]], colour: Colour) -> None:
        """Add an upright flat shape with these (x, z) corners. It is seen from both sides."""
        shape = upright(polygon(corners))
        self.mesh.add(moved(np.concatenate([shape, shape[:, ::-1]]), at), colour, lit=False)

    def dot(self, at: ArrayLike, radius: float, colour: Colour) -> None:
        self.flat(at, around(10, radius), colour)

    def eyes(self, at: tuple[float, float, float], apart: float, radius: float = 0.045) -> None:
        for side in (-1, 1):
            self.dot((at[0] + side * apart, at[1], at[2]), radius, INK)

    def bloom(self, at: ArrayLike, radius: float, petals: Colour, heart: Colour, count: int = 6) -> None:
        """Add the head of a flower, which faces the viewer."""
        for x, z in around(count, 0.62 * radius):
            self.flat(moved(np.array([x, 0, z]), at), around(6, 2.5 * radius / count), petals)
        self.dot(moved(np.array([0, -0.03, 0]), at), 0.42 * radius, heart)

    def stalk(self, foot: ArrayLike, height: float) -> None:
        self.post(foot, 0.02 + 0.02 * height, height, DARK_GREEN)
        for side in (-1, 1):
            leaf = np.array([(0, 0.15), (side * 0.2, 0.2), (side * 0.3, 0.45), (side * 0.08, 0.38)]) * height
            self.flat(foot, [(x, z) for x, z in leaf], DARK_GREEN)


def around(count: int, radius: float, start: float = 90.0) -> list[tuple[float, float]]:
    """Return `count` points on a circle, anticlockwise from the angle `start` in degrees."""
    angles = np.radians(start + np.arange(count) * 360 / count)
    return [(radius * np.cos(angle), radius * np.sin(angle)) for angle in angles]


def arch(radius: float, points: int = 11) -> Points:
    """Return the (x, z) points of the upper half of a circle."""
    angles = np.linspace(0, np.pi, points)
    return np.stack([radius * np.cos(angles), radius * np.sin(angles)], axis=1)
