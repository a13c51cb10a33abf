"""The base class that builds a world's scenery. Each part is built once, and shown in many places."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from panda3d.core import NodePath

from game.scene.geometry.mesh import MeshBuilder, Node, Points, lathe_rings, loft, shaded, turned
from game.scene.palette import Colour, World

LAND_RADIUS = 4.0


class SceneryBuilder(ABC):
    """Builds the scenery of one world. `random` gives each level its own shapes and its own accent colours.

    A land is one piece of ground: a floating island or a mesa.
    """

    land_heights: tuple[float, float] = (-9.0, 3.0)
    """How far below or above the track the tops of distant lands lie."""
    land_spacing = 10.0
    """There is about one distant land for this many metres of track."""
    low_heights: tuple[float, float] = (-19.0, -13.0)
    """How far below the track the low scenery lies."""

    def __init__(self, world: World, random: Generator) -> None:
        self.world, self.random = world, random
        self.accents = [world.accents[index] for index in random.permutation(len(world.accents))[:3]]
        self.wheels: list[Node] = []
        """Parts that turn around their Y axis."""

    @abstractmethod
    def add_land(self, mesh: MeshBuilder, radius: float) -> None:
        """Add bare ground whose top is at height 0."""

    @abstractmethod
    def add_plant(self, mesh: MeshBuilder, foot: Points, size: float) -> None:
        """Add a plant or the like, about twice `size` tall."""

    @abstractmethod
    def add_ground_detail(self, mesh: MeshBuilder, foot: Points) -> None:
        """Add something tiny, such as flowers or a stone, for ground that is seen from near."""

    @abstractmethod
    def landmark(self) -> Node:
        """Build a land of `LAND_RADIUS` with something large on it, such as a windmill."""

    @abstractmethod
    def low_scenery(self) -> Node:
        """Build something that lies far below the track, such as a cloud."""

    @abstractmethod
    def floating_scenery(self) -> Node:
        """Build something that floats in the air, such as a balloon."""

    def land(self, plants: int, radius: float = LAND_RADIUS, bare: float = 0.25, ground_details: int = 0) -> Node:
        """Build a land with plants on it. `bare` is the share of the radius that is kept free of them."""
        mesh = self.new_mesh()
        self.add_land(mesh, radius)
        for foot in self.spots(plants, bare * radius, 0.8 * radius):
            self.add_plant(mesh, foot, self.random.uniform(0.8, 1.25))
        for foot in self.spots(ground_details, 0.35 * radius, 0.85 * radius):
            self.add_ground_detail(mesh, foot)
        return self.finish(mesh, "land")

    def new_mesh(self) -> MeshBuilder:
        return MeshBuilder(world=self.world)

    def finish(self, mesh: MeshBuilder, name: str) -> Node:
        node: Node = NodePath(name)
        mesh.attach(node, "shape")
        return node

    def accent(self) -> Colour:
        return self.accents[self.random.integers(len(self.accents))]

    def spots(self, count: int, near: float, far: float) -> Iterator[Points]:
        """Yield `count` points spread around the origin, each between `near` and `far` from it."""
        for angle in np.linspace(0, 360, count, endpoint=False) + self.random.uniform(0, 360):
            yield turned(np.array([self.random.uniform(near, far), 0, 0]), angle + self.random.uniform(-12, 12))

    def rough_rings(self, profile: list[tuple[float, float]], sides: int) -> Points:
        """Return the rings of a revolved profile, with a randomly uneven outline."""
        rings = lathe_rings(profile, sides)
        rings[..., :2] *= np.resize(self.random.uniform(0.9, 1.15, sides), sides + 1)[:, None]
        return rings

    def add_floating_island(self, mesh: MeshBuilder, radius: float, tip: Colour) -> None:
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
        rings[1] += self.random.normal(0, 0.07 * radius, (sides, 3))[np.arange(sides + 1) % sides]
        rock, turf = loft(rings[:3]), loft(rings[3:])
        mottle = self.random.normal(1.12, 0.06, (len(rock), 1, 1))
        mesh.add(rock, shaded(rock[..., 2], (-1.15 * radius, -0.4 * radius), (tip, world.rock)) * mottle)
        mesh.add(turf, np.array(world.ground) * self.random.normal(1, 0.018, (len(turf), 1, 1)))
