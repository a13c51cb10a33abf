"""The parts from which a world's landscape is put together. Each is built once, and shown in many places."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from panda3d.core import NodePath

from game.scene.geometry.mesh import Mesh, Node, Points, lathe_rings, loft, shaded, turned
from game.scene.palette import Colour, World

LAND_RADIUS = 4.0


class Kit(ABC):
    """`chance` gives each level its own shapes and its own pick of the world's accents."""

    land_heights: tuple[float, float] = (-9.0, 3.0)
    """How far below or above the track the tops of distant lands lie."""
    land_spacing = 10.0
    low_heights: tuple[float, float] = (-19.0, -13.0)

    def __init__(self, world: World, chance: Generator) -> None:
        self.world, self.chance = world, chance
        self.accents = [world.accents[index] for index in chance.permutation(len(world.accents))[:3]]
        self.wheels: list[Node] = []
        """Parts that turn around their Y axis."""

    @abstractmethod
    def add_land(self, mesh: Mesh, radius: float) -> None:
        """Bare ground whose top is at height 0."""

    @abstractmethod
    def add_plant(self, mesh: Mesh, foot: Points, size: float) -> None:
        """Something about twice `size` tall."""

    @abstractmethod
    def add_litter(self, mesh: Mesh, foot: Points) -> None:
        """Something tiny, for ground that is seen from near."""

    @abstractmethod
    def landmark(self) -> Node:
        """A land of `LAND_RADIUS` with a sight on it."""

    @abstractmethod
    def low(self) -> Node:
        """Something for the depths."""

    @abstractmethod
    def drifter(self) -> Node:
        """Something that floats in the air."""

    def land(self, plants: int, radius: float = LAND_RADIUS, bare: float = 0.25, litter: int = 0) -> Node:
        """`bare` is the share of the radius that is kept free of plants."""
        mesh = self.new_mesh()
        self.add_land(mesh, radius)
        for foot in self.spots(plants, bare * radius, 0.8 * radius):
            self.add_plant(mesh, foot, self.chance.uniform(0.8, 1.25))
        for foot in self.spots(litter, 0.35 * radius, 0.85 * radius):
            self.add_litter(mesh, foot)
        return self.finish(mesh, "land")

    def new_mesh(self) -> Mesh:
        return Mesh(world=self.world)

    def finish(self, mesh: Mesh, name: str) -> Node:
        node: Node = NodePath(name)
        mesh.attach(node, "shape")
        return node

    def accent(self) -> Colour:
        return self.accents[self.chance.integers(len(self.accents))]

    def spots(self, count: int, near: float, far: float) -> Iterator[Points]:
        """Spread around the origin."""
        for angle in np.linspace(0, 360, count, endpoint=False) + self.chance.uniform(0, 360):
            yield turned(np.array([self.chance.uniform(near, far), 0, 0]), angle + self.chance.uniform(-12, 12))

    def rough_rings(self, profile: list[tuple[float, float]], sides: int) -> Points:
        rings = lathe_rings(profile, sides)
        rings[..., :2] *= np.resize(self.chance.uniform(0.9, 1.15, sides), sides + 1)[:, None]
        return rings

    def add_floating_island(self, mesh: Mesh, radius: float, tip: Colour) -> None:
        sides, world = (9 if radius < 5 else 13), self.world
        profile = [
            (0, -1.15 * radius),
            (0.5 * radius, -0.7 * radius),
            (0.97 * radius, -0.4),
            (1.03 * radius, -0.4),
            (radius, 0),
            (0, 0),
        ]
        rings = self.rough_rings(profile, sides)
        rings[1] += self.chance.normal(0, 0.07 * radius, (sides, 3))[np.arange(sides + 1) % sides]
        rock, turf = loft(rings[:3]), loft(rings[3:])
        mottle = self.chance.normal(1.12, 0.06, (len(rock), 1, 1))
        mesh.add(rock, shaded(rock[..., 2], (-1.15 * radius, -0.4 * radius), (tip, world.rock)) * mottle)
        mesh.add(turf, np.array(world.ground) * self.chance.normal(1, 0.018, (len(turf), 1, 1)))
