"""Spreads a world's parts along a course. The same level always gets the same landscape."""

import math

import numpy as np
from numpy.random import Generator

from game.rules.course import Course
from game.scene.geometry.centre_line import CentreLine
from game.scene.geometry.mesh import Node, Points, moved, turned
from game.scene.landscape.canyon import CanyonKit
from game.scene.landscape.kit import LAND_RADIUS, Kit
from game.scene.landscape.meadow import MeadowKit
from game.scene.landscape.night import NightKit
from game.scene.palette import World

KITS: dict[str, type[Kit]] = {"meadow": MeadowKit, "canyon": CanyonKit, "night": NightKit}
_CELL = 48.0  # parts are grouped in squares of this size, which the renderer skips as a whole
_CORRIDOR = 5.0  # kept free on each side of the centre line, for the camera
Range = tuple[float, float]


class Landscape:
    def __init__(self, parent: Node, world: World, chance: Generator) -> None:
        self.kit = KITS[world.name](world, chance)
        self._chance = chance
        self._still, self._adrift = parent.attach_new_node("scenery"), parent.attach_new_node("adrift")
        self._cells: dict[tuple[int, int, bool], Node] = {}
        self._taken = np.empty((0, 3))  # x, y, radius
        self._time = 0.0

    def place(self, part: Node, at: Points, scale: float = 1.0, heading: float = 0.0, *, adrift: bool = False) -> None:
        cell = int(at[0] // _CELL), int(at[1] // _CELL), adrift
        if cell not in self._cells:
            self._cells[cell] = (self._adrift if adrift else self._still).attach_new_node("cell")
        spot = self._cells[cell].attach_new_node("spot")
        spot.set_pos_hpr_scale((at[0], at[1], at[2]), (heading, 0, 0), (scale, scale, scale))
        part.instance_to(spot)

    def surround(self, line: CentreLine, course: Course) -> None:
        kit, chance = self.kit, self._chance
        path = line.bend([(0, at, course.floor_at(at)) for at in np.arange(-8, course.length + 8, 2)])
        for distance, height in ((1.0, -0.7), (course.basket_centre + 0.5, course.basket_floor - 0.12)):
            self._add_terminus(line, distance, height)
        self._taken = np.concatenate([self._taken, path * (1, 1, 0) + (0, 0, _CORRIDOR)])

        def spread(
            parts: list[Node],
            spacing: float,
            away: Range,
            heights: Range,
            scales: Range,
            radius: float,
            adrift: bool = False,
        ) -> None:
            """`radius` is the room that a part claims. Without one, it may lie under anything."""
            for distance in np.arange(0, course.length + 50, spacing):
                for _ in range(3):
                    scale, side = chance.uniform(*scales), chance.uniform(*away) * chance.choice((-1, 1))
                    at = line.bend((side, distance + chance.uniform(-0.4, 0.4) * spacing, 0))
                    at[2] = path[np.argmin(np.abs(path[:, :2] - at[:2]).sum(axis=1)), 2] + chance.uniform(*heights)
                    if not radius or self._claim(at, radius * scale):
                        heading = line.heading(distance - 20) if parts is landmarks else 0.0
                        self.place(
                            parts[chance.integers(len(parts))],
                            at,
                            scale,
                            heading + chance.uniform(-30, 30),
                            adrift=adrift,
                        )
                        break

        landmarks = [kit.landmark() for _ in range(2)]
        spread(landmarks, 42, (12, 22), (-4, -1.5), (1.0, 1.35), LAND_RADIUS)
        spread(
            [kit.land(plants, litter=4) for plants in (2, 3, 3, 4, 4)],
            9,
            (8, 15),
            (-5.5, -2),
            (0.65, 1.05),
            LAND_RADIUS + 1,
        )
        spread(
            [kit.land(plants) for plants in (1, 2, 3, 3)],
            kit.land_spacing,
            (20, 58),
            kit.land_heights,
            (1.1, 1.9),
            LAND_RADIUS + 1,
        )
        spread([kit.low() for _ in range(4)], 11, (0, 36), kit.low_heights, (0.8, 1.4), 0)
        spread([kit.drifter() for _ in range(3)], 21, (10, 36), (1.5, 6), (0.8, 1.2), 2.5, adrift=True)

    def update(self, dt: float) -> None:
        self._time += dt
        self._adrift.set_pos(1.2 * math.sin(self._time * 0.13), 0, 0.5 * math.sin(self._time * 0.4))
        for wheel in self.kit.wheels:
            wheel.set_r(self._time * 18 % 360)

    def _add_terminus(self, line: CentreLine, distance: float, height: float) -> None:
        """The land under the start or the basket. Its plants keep clear of the track and of the camera."""
        kit, centre, radius = self.kit, line.bend((0, distance, height)), 7.5
        mesh = kit.new_mesh()
        kit.add_land(mesh, radius)
        for angle in (-62, -38, 40, 66) if distance < 2 else (-55, -28, 0, 30, 58):
            foot = turned(np.array([0, self._chance.uniform(5.4, 6.2), 0]), line.heading(distance) + angle)
            kit.add_plant(mesh, foot, self._chance.uniform(0.8, 1.1))
        for foot in kit.spots(14, 3.2, 6.4):
            kit.add_litter(mesh, foot)
        self.place(kit.finish(mesh, "terminus"), centre)
        self._taken = np.vstack([self._taken, moved(centre * (1, 1, 0), (0, 0, radius + 1))])

    def _claim(self, at: Points, radius: float) -> bool:
        gaps = np.hypot(*(self._taken[:, :2] - at[:2]).T) - self._taken[:, 2]
        free = bool(gaps.min() > radius)
        if free:
            self._taken = np.vstack([self._taken, (at[0], at[1], radius)])
        return free
