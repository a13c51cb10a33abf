"""Banded mesas, stone arches and cacti above a desert floor, with gliding birds."""

import numpy as np

from game.scene.geometry.mesh import MeshBuilder, Node, Points, ball, disc, lathe, loft, moved, shaded, tube, turned
from game.scene.landscape.builder import LAND_RADIUS, SceneryBuilder
from game.scene.palette import mix, rgb

_DEPTH = 12.0  # A mesa reaches this far below its top.
_CACTUS, _BLOSSOM, _WATER = rgb(0x4FA862), rgb(0xFF6FA0), rgb(0x4CC4C0)


class CanyonBuilder(SceneryBuilder):
    land_heights = (-6.0, 3.5)
    land_spacing = 15.0  # Mesas fill far more of the picture than islands and are slower to draw, so there are fewer.
    low_heights = (-15.0, -14.0)

    def add_land(self, mesh: MeshBuilder, radius: float) -> None:
        world, sides = self.world, 8 if radius < 5 else 12
        steps = (
            (1.9, -_DEPTH),
            (1.2, -7.5),
            (1.12, -5),
            (1.1, -4.1),
            (0.98, -3.6),
            (0.93, -1.5),
            (1.02, -0.9),
            (1, 0),
            (0, 0),
        )
        rings = self.rough_rings([(radius + (wide - 1) * min(radius, 4) if wide else 0, z) for wide, z in steps], sides)
        rings[1:6, :, 2] += np.resize(self.random.normal(0, 0.15, sides), sides + 1)
        bands = (
            world.rock,
            self.accents[0],
            world.ground,
            world.rock,
            self.accents[1],
            mix(world.rock, world.ground, 0.5),
            world.ground,
        )
        for index, colour in enumerate(bands, start=1):
            band = loft(rings[index : index + 2])
            mesh.add(band, np.array(colour) * self.random.normal(1, 0.015, (len(band), 1, 1)))
        # The lowest band fades into the desert floor, which is only the lower half of the sky.
        scree = loft(rings[:2])
        tone = np.repeat(self.random.normal(0.86, 0.05, sides), 2)[:, None, None]
        share = (scree[..., 2:] > -_DEPTH + 1) * 1.0
        mesh.add(scree, np.array(world.depths) * (1 - share) + np.array(world.rock) * tone * share, lit=False)

    def add_plant(self, mesh: MeshBuilder, foot: Points, size: float) -> None:
        shadow = moved(disc(1, sides=6) * (0.7, 0.35, 1) * size, moved(foot, (-0.35, 0.1, 0.04)))
        mesh.add(shadow, np.array(self.world.ground) * (0.85, 0.76, 0.8))
        if self.random.random() < 0.25:
            stack = lathe([(0.6, 0), (0.3, 0.9), (0.26, 1.3), (0.6, 1.45), (0.5, 1.8), (0, 1.9)], 5) * size
            mesh.add(moved(stack, foot), shaded(stack[..., 2], (0, 2), (self.world.rock, self.accent())))
            return
        parts = [lathe([(0.24, 0), (0.27, 2.0), (0, 2.3)], 5)]
        for side, low in ((1, 0.8), (-1, 1.15)):
            path = [(0, low), (side * 0.62, low + 0.1), (side * 0.68, low + 0.7), (side * 0.68, low + 0.88)]
            parts.append(tube(path, (0.16, 0.18, 0.17, 0), 4))
        mesh.add(moved(turned(np.concatenate(parts), self.random.uniform(-50, 50)) * size, foot), _CACTUS)

    def add_ground_detail(self, mesh: MeshBuilder, foot: Points) -> None:
        if self.random.random() < 0.5:
            mesh.add(lathe([(0.3, 0), (0.2, 0.22), (0, 0.28)], 4, foot), self.world.rock)
        else:
            mesh.add(lathe([(0.2, 0), (0.24, 0.24), (0, 0.4)], 5, foot), _CACTUS)
            mesh.add(moved(disc(0.1, sides=5), moved(foot, (0, 0, 0.42))), _BLOSSOM, lit=False)

    def landmark(self) -> Node:
        mesh = self.new_mesh()
        self.add_land(mesh, LAND_RADIUS)
        angle = np.linspace(-0.1, np.pi + 0.1, 10)
        path = np.stack([2.5 * np.cos(angle), 4.6 * np.sin(angle).clip(0) ** 0.75 - 0.3], axis=1)
        arch = tube(path, (1.05 - 0.5 * np.sin(angle)) * self.random.uniform(0.9, 1.1, 10))
        colours = (self.world.rock, self.accents[0], self.world.rock, self.world.ground)
        mesh.add(arch, shaded(arch[..., 2].mean(axis=1, keepdims=True), (0, 1.6, 3, 5), colours))
        self.add_plant(mesh, np.array([0.5, -2.4, 0]), 0.6)
        return self.finish(mesh, "arch")

    def low_scenery(self) -> Node:
        mesh = self.new_mesh()
        if self.random.random() < 0.5:
            shore = self.rough_rings([(3.2, 0), (2.5, 0), (0, 0)], 9)
            mesh.add(loft(shore[:2]), mix(self.world.depths, self.world.ground, 0.5), lit=False)
            mesh.add(loft(shore[1:]), _WATER, lit=False)
        for foot in self.spots(3, 3, 4):
            mesh.add(ball(self.random.uniform(0.5, 1.1), foot, 5), self.world.rock)
        return self.finish(mesh, "boulders")

    def floating_scenery(self) -> Node:
        mesh = MeshBuilder()
        wing = np.array([[(0, 0, -0.12), (0.5, 0, 0.2), (0, 0, 0.08)], [(0.3, 0, 0.08), (1.1, 0, 0.1), (0.5, 0, 0.26)]])
        for spot in self.spots(3, 1, 2.2):
            mesh.add(
                moved(np.concatenate([wing, wing * (-1, 1, 1)]) * 0.7, spot[[0, 2, 1]] * (1, 1, 0.5) + (0, 0, 3)),
                rgb(0x5E3054),
                lit=False,
            )
        birds = self.finish(mesh, "birds")
        birds.set_two_sided(True)
        birds.get_child(0).set_billboard_axis()
        return birds
