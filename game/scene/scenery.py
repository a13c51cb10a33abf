"""The sky, and the floating islands and clouds around the track. The same level always gets the same landscape."""

import math
import zlib
from collections import defaultdict

import numpy as np

from game.rules.course import Course
from game.scene.centre_line import CentreLine
from game.scene.mesh import Mesh, Node, Points, ball, lathe, lathe_rings, loft, moved, post, turned
from game.scene.palette import ACTION_COLOURS, GOLD, WHITE, WOOD, World, mix

SKY_RADIUS = 300.0
_CELL = 40.0  # scenery is one node for each square of this size, so that what is behind the camera is not drawn


def build_sky(parent: Node, world: World) -> Node:
    """A dome with far mountains. Keep it centred on the camera."""
    mesh = Mesh()
    degrees = [90, 40, 20, 11, 5, 0, -4, -11, -22, -40, -90]
    dome = lathe([(math.cos(math.radians(angle)), math.sin(math.radians(angle))) for angle in degrees], 24)
    stops = (-0.6, -0.2, -0.03, 0.02, 0.3)
    colours = np.array(
        [world.depths, mix(world.depths, world.horizon, 0.5), world.horizon, world.horizon, world.zenith]
    )
    gradient = np.stack([np.interp(dome[..., 2], stops, channel) for channel in colours.T], axis=-1)
    mesh.add(dome * SKY_RADIUS, gradient, lit=False)
    chance = np.random.default_rng(1)
    for tallest, depth in ((26, 0.3), (14, 0.45)):
        rings = lathe_rings([(SKY_RADIUS * 0.9, 0), (SKY_RADIUS * 0.9, -9)], 70)
        rings[0, :, 2] = np.resize(tallest * chance.random(70) ** 1.5, 71)
        ridge = turned(loft(rings), tallest)
        share = np.clip((ridge[..., 2:] + 9) / (tallest + 9), 0, 1) * depth
        mesh.add(
            ridge,
            np.array(world.horizon) * (1 - share) + np.array(mix(world.zenith, world.kerb, 0.5)) * share,
            lit=False,
        )
    sky = mesh.attach(parent, "sky")
    sky.set_bin("background", 0)
    sky.set_depth_write(False)
    sky.set_depth_test(False)
    sky.set_fog_off(1)
    return sky


class Landscape:
    """Scatters scenery along a course, clear of the track and of the camera that follows it."""

    def __init__(self, line: CentreLine, course: Course, world: World, seed: str) -> None:
        self._line, self._course, self._world = line, course, world
        self._chance = np.random.default_rng(zlib.crc32(seed.encode(errors="replace")))
        self._cells: dict[tuple[int, int], Mesh] = defaultdict(Mesh)
        self._track = line.bend([(0, distance, 0) for distance in np.arange(-6, course.length + 6, 2)])[:, :2]
        self._islands: list[tuple[Points, float]] = []

    def attach(self, parent: Node) -> None:
        course, uniform = self._course, self._chance.uniform
        self._island(self._line.bend((0, 1.5, -0.7)), 7.5, bare=5.8)
        self._island(self._line.bend((0, course.basket_centre + 1, course.basket_floor - 0.12)), 8.5, bare=6.5)
        for near, far, spacing, sizes, heights in ((6, 17, 2.5, (2.5, 5.5), (-5, -1)), (22, 75, 4, (5, 11), (-12, 4))):
            for distance in np.arange(0, course.length + 30, spacing):
                centre, radius = self._beside(distance, near, far, heights), uniform(*sizes)
                if self._is_free(centre, radius + 3.5):
                    self._island(centre, radius)
        for distance in np.arange(0, course.length + 30, 6.5):
            self._cloud(self._beside(distance, 0, 60, (-26, -15)), uniform(2.5, 5))
        for distance in np.arange(0, course.length, 11):
            centre = self._beside(distance, 50, 110, (8, 22))
            if self._is_free(centre, 14):
                self._cloud(centre, uniform(3, 5))
        for distance in np.arange(0, course.length, 16):
            centre = self._beside(distance, 20, 50, (3, 9))
            if self._is_free(centre, 6):
                self._balloon(centre)
        for mesh in self._cells.values():
            mesh.attach(parent, "scenery")

    def _beside(self, distance: float, near: float, far: float, heights: tuple[float, float]) -> Points:
        """A random spot in a ring around a point of the track."""
        offset = turned(np.array([self._chance.uniform(near, far), 0, 0]), self._chance.uniform(0, 360))
        height = self._course.floor_at(distance) + self._chance.uniform(*heights)
        return moved(self._line.bend((0, distance, height)), offset)

    def _is_free(self, centre: Points, clearance: float) -> bool:
        if np.linalg.norm(self._track - centre[:2], axis=1).min() < clearance:
            return False
        return all(math.dist(centre[:2], other[:2]) > radius + clearance - 2.5 for other, radius in self._islands)

    def _mesh_at(self, centre: Points) -> Mesh:
        return self._cells[int(centre[0] // _CELL), int(centre[1] // _CELL)]

    def _island(self, centre: Points, radius: float, bare: float = 0.0) -> None:
        """`bare` is the radius in which no tree grows."""
        self._islands.append((centre, radius))
        mesh, chance, world, sides = self._mesh_at(centre), self._chance, self._world, 11
        lip = 0.45 / radius
        profile = [(0, -1.15), (0.35, -0.85), (0.7, -0.5), (0.95, -lip), (1.04, -lip), (0.98, 0), (0.55, 0), (0, 0)]
        rings = lathe_rings(profile, sides) * radius
        rings[..., :2] *= np.resize(chance.uniform(0.9, 1.15, sides), sides + 1)[:, None]
        rings[1:3] += chance.normal(0, 0.06 * radius, (2, sides, 3))[:, np.arange(sides + 1) % sides]
        for part, colour, mottle in ((rings[:4], world.rock, 0.07), (rings[3:], world.ground, 0.025)):
            shape = moved(loft(part), centre)
            mesh.add(shape, np.array(colour) * chance.normal(1, mottle, (len(shape), 1, 1)))
        for angle in np.arange(0, 360, 360 / (2 + radius * 0.45)) + chance.uniform(0, 360):
            spot = turned(np.array([chance.uniform(bare or 0.25 * radius, 0.8 * radius), 0, 0]), angle) + centre
            if not bare or np.linalg.norm(self._track - spot[:2], axis=1).min() > 5:
                self._tree(mesh, spot, chance.uniform(0.7, 1.1) * (1 + radius / 18))
        if radius < 9:
            flower = lathe([(0, 0), (0.12, 0.14), (0, 0.2)], 4)
            for colour in (WHITE, GOLD):
                spots = [turned(np.array([chance.uniform(0.3, 0.85) * radius, 0, 0]), a) for a in range(0, 360, 50)]
                mesh.add(np.concatenate([moved(flower, centre + spot) for spot in spots]), colour, lit=False)

    def _tree(self, mesh: Mesh, foot: Points, size: float) -> None:
        world = self._world
        mesh.add(lathe([(0.75 * size, 0.03), (0, 0.03)], 7, moved(foot, (-0.25, 0.2, 0))), np.array(world.ground) * 0.8)
        mesh.add(lathe([(0.17 * size, 0), (0.1 * size, size)], 5, foot), WOOD)
        if self._chance.random() < 0.45:
            tiers = [(0, 0.6), (0.85, 0.6), (0.35, 1.4), (0.65, 1.4), (0.2, 2.1), (0.42, 2.1), (0, 2.9)]
            mesh.add(lathe(np.array(tiers) * size, 6, foot), mix(world.accents[0], world.kerb, 0.4))
        else:
            colour = world.accents[self._chance.integers(len(world.accents))]
            crown = np.concatenate([ball(0.85, (0, 0, 1.55), 7), ball(0.55, (0.6, 0, 1.2), 5)]) * size
            mesh.add(moved(turned(crown, self._chance.uniform(0, 360)), foot), colour)

    def _cloud(self, centre: Points, size: float) -> None:
        puffs = [
            ball(self._chance.uniform(0.8, 1.1) * (1 - 0.25 * abs(x)), (x, self._chance.uniform(-0.4, 0.4), 0), 10)
            for x in (-1.7, -0.7, 0.4, 1.5)
        ]
        shape = turned(np.concatenate(puffs), self._chance.uniform(0, 360))
        shape[..., 2] = np.maximum(shape[..., 2] * 0.8, -0.25)
        light = np.clip(shape[..., 2:] * 1.2 + 0.3, 0, 1)
        shadow = np.array(mix(self._world.horizon, self._world.zenith, 0.13))
        self._mesh_at(centre).add(moved(shape * size, centre), shadow + (1 - shadow) * light, lit=False)

    def _balloon(self, centre: Points) -> None:
        mesh = self._mesh_at(centre)
        envelope = lathe([(0.3, 0), (1.2, 1.2), (1.65, 2.2), (1.55, 3.1), (0.9, 3.8), (0, 4)], 12, centre)
        stripes = np.array([WHITE, list(ACTION_COLOURS.values())[self._chance.integers(len(ACTION_COLOURS))]])
        mesh.add(envelope, stripes[np.arange(len(envelope)) // 2 % 2][:, None])
        mesh.add(post(0.3, 0.4, moved(centre, (0, 0, -0.7)), 6), WOOD)
