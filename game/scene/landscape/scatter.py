"""Spreads a world's scenery along a track. The same level always gets the same landscape."""

import math
from collections.abc import Callable
from itertools import cycle

import numpy as np
from numpy.random import Generator
from panda3d.core import LODNode

from game.rules.centre_line import CentreLine
from game.scene.geometry.mesh import Node, Points, moved, turned
from game.scene.landscape.builder import LAND_RADIUS, SceneryBuilder
from game.scene.landscape.canyon import CanyonBuilder
from game.scene.landscape.meadow import MeadowBuilder
from game.scene.landscape.night import NightBuilder
from game.scene.landscape.sky import HAZE_START
from game.scene.palette import World
from game.system.quality import Quality, show_from

SCENERY_BUILDERS: dict[str, type[SceneryBuilder]] = {
    "meadow": MeadowBuilder,
    "canyon": CanyonBuilder,
    "night": NightBuilder,
}
_CELL = 48.0  # Parts are grouped in squares of this size, which the renderer can skip as a whole.
_USUAL_CLEARANCE = 5.0  # The scenery's distances suit this many free metres on each side of the centre line.
Range = tuple[float, float]


class Landscape:
    """The scenery of one scene, which `surround` places along a track and `place` one part at a time."""

    def __init__(self, parent: Node, world: World, random: Generator) -> None:
        self.builder = SCENERY_BUILDERS[world.name](world, random)
        self._random = random
        self._still, self._floating = parent.attach_new_node("scenery"), parent.attach_new_node("floating")
        self._cells: dict[tuple[int, int, bool], Node] = {}
        self._taken = np.empty((0, 3))  # Each row is the x, y and radius of a reserved circle.
        self._time = 0.0

    def place(
        self,
        part: Node,
        at: Points,
        scale: float = 1.0,
        heading: float = 0.0,
        *,
        floating: bool = False,
        least: Quality = "plain",
    ) -> None:
        """Show an instance of the part, at qualities from `least` up. If it is `floating`, it sways slowly."""
        cell = int(at[0] // _CELL), int(at[1] // _CELL), floating
        if cell not in self._cells:
            self._cells[cell] = (self._floating if floating else self._still).attach_new_node("cell")
        spot = self._cells[cell].attach_new_node(distances := LODNode("spot"))
        spot.set_pos_hpr_scale((at[0], at[1], at[2]), (heading, 0, 0), (scale, scale, scale))
        show_from(spot, least)
        # Haze is slow in software, so the part is shown without it while it is too near to have any.
        distances.add_switch(HAZE_START, 0)
        part.instance_under_node(spot, "near").set_fog_off()
        distances.add_switch(math.inf, HAZE_START)
        part.instance_to(spot)

    def surround(
        self,
        line: CentreLine,
        length: float,
        *,
        clearance: float = _USUAL_CLEARANCE,
        floor_at: Callable[[float], float] = lambda distance: 0.0,
        basket: tuple[float, float] | None = None,
        start_land: bool = True,
    ) -> None:
        """Spread scenery along `length` metres of the line, leaving `clearance` metres free on each side of it.

        `floor_at` gives the track's height above the line at a distance. `basket` is the distance and the height of the
        middle of the basket's floor, under which a land is put. With `start_land`, there is one under the start too.
        """
        builder, random, further = self.builder, self._random, clearance - _USUAL_CLEARANCE
        path = line.bend([(0, at, floor_at(at)) for at in np.arange(-8, length + 8, 2)])
        radius = max(7.5, clearance + 1.5)
        if start_land:
            self.add_end_land(line, 1.0, floor_at(1.0) - 0.7, radius, (-62, -38, 40, 66) if further <= 0 else (-75, 75))
        if basket:
            self.add_end_land(line, basket[0] + 0.5, basket[1] - 0.12, radius, (-55, -28, 0, 30, 58))
        self._taken = np.concatenate([self._taken, path * (1, 1, 0) + (0, 0, clearance)])

        def spread(
            parts: list[Node],
            spacing: float,
            away: Range,
            heights: Range,
            scales: Range,
            radius: float,
            least: tuple[Quality, ...],
            floating: bool = False,
        ) -> None:
            """Place a part about every `spacing` metres, `away` from the centre line, trying three spots for each.

            `radius` is the room that a part reserves. A part with radius 0 may lie under anything. The parts take turns
            with the qualities in `least`, so that a lower quality thins the scenery evenly.
            """
            turns = cycle(least)
            for distance in np.arange(0, length + 50, spacing):
                for _ in range(3):
                    scale, side = random.uniform(*scales), (random.uniform(*away) + further) * random.choice((-1, 1))
                    at = line.bend((side, distance + random.uniform(-0.4, 0.4) * spacing, 0))
                    at[2] = path[np.argmin(np.abs(path[:, :2] - at[:2]).sum(axis=1)), 2] + random.uniform(*heights)
                    if not radius or self._claim(at, radius * scale):
                        heading = line.heading(distance - 20) if parts is landmarks else 0.0
                        self.place(
                            parts[random.integers(len(parts))],
                            at,
                            scale,
                            heading + random.uniform(-30, 30),
                            floating=floating,
                            least=next(turns),
                        )
                        break

        landmarks = [builder.landmark() for _ in range(2)]
        spread(landmarks, 42, (12, 22), (-4, -1.5), (1.0, 1.35), LAND_RADIUS, ("plain", "light"))
        spread(
            [builder.land(plants, ground_details=4) for plants in (2, 3, 3, 4, 4)],
            9,
            (8, 15),
            (-5.5, -2),
            (0.65, 1.05),
            LAND_RADIUS + 1,
            ("plain", "full", "light", "full"),
        )
        spread(
            [builder.land(plants) for plants in (1, 2, 3, 3)],
            builder.land_spacing,
            (20, 58),
            builder.land_heights,
            (1.1, 1.9),
            LAND_RADIUS + 1,
            ("full", "light", "full"),
        )
        spread(
            [builder.low_scenery() for _ in range(4)],
            11,
            (0, 36),
            builder.low_heights,
            (0.8, 1.4),
            0,
            ("light", "full"),
        )
        spread(
            [builder.floating_scenery() for _ in range(3)],
            21,
            (10, 36),
            (1.5, 6),
            (0.8, 1.2),
            2.5,
            ("light",),
            floating=True,
        )

    def update(self, dt: float) -> None:
        self._time += dt
        self._floating.set_pos(1.2 * math.sin(self._time * 0.13), 0, 0.5 * math.sin(self._time * 0.4))
        for wheel in self.builder.wheels:
            wheel.set_r(self._time * 18 % 360)

    def add_end_land(
        self, line: CentreLine, distance: float, height: float, radius: float, plant_angles: tuple[float, ...]
    ) -> None:
        """Add a land under a start or a basket, with plants on its rim at these angles from straight ahead."""
        builder, centre = self.builder, line.bend((0, distance, height))
        mesh = builder.new_mesh()
        builder.add_land(mesh, radius)
        for angle in plant_angles:
            foot = turned(np.array([0, radius - self._random.uniform(1.3, 2.1), 0]), line.heading(distance) + angle)
            builder.add_plant(mesh, foot, self._random.uniform(0.8, 1.1))
        for foot in builder.spots(14, 3.2, radius - 1.1):
            builder.add_ground_detail(mesh, foot)
        self.place(builder.finish(mesh, "end land"), centre)
        self._taken = np.vstack([self._taken, moved(centre * (1, 1, 0), (0, 0, radius + 1))])

    def _claim(self, at: Points, radius: float) -> bool:
        """Reserve a circle on the ground plan if it is still free, and return whether it was."""
        gaps = np.hypot(*(self._taken[:, :2] - at[:2]).T) - self._taken[:, 2]
        free = bool(gaps.min() > radius)
        if free:
            self._taken = np.vstack([self._taken, (at[0], at[1], radius)])
        return free
