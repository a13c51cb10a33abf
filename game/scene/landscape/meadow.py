"""Floating meadows with trees and windmills, among clouds and balloons."""

import numpy as np

from game.scene.geometry.mesh import (
    MeshBuilder,
    Node,
    Points,
    ball,
    box,
    disc,
    lathe,
    moved,
    polygon,
    post,
    shaded,
    turned,
    upright,
)
from game.scene.landscape.builder import LAND_RADIUS, SceneryBuilder
from game.scene.palette import CORAL, GOLD, INK, WHITE, WOOD, mix, rgb

_FIR, _CROWN = rgb(0x2F9A68), rgb(0x5DBE4C)


class MeadowBuilder(SceneryBuilder):
    def add_land(self, mesh: MeshBuilder, radius: float) -> None:
        self.add_floating_island(mesh, radius, mix(self.world.rock, self.world.sky, 0.5))

    def add_plant(self, mesh: MeshBuilder, foot: Points, size: float) -> None:
        mesh.add(moved(disc(0.7 * size, sides=6), moved(foot, (-0.2, 0.15, 0.04))), np.array(self.world.ground) * 0.82)
        mesh.add(lathe([(0.17 * size, 0), (0.1 * size, size)], 4, foot), WOOD)
        sort = self.random.random()
        if sort < 0.35:
            for low, radius in ((0.55, 0.85), (1.2, 0.65), (1.85, 0.45)):
                mesh.add(lathe(np.array([(radius, low), (0, low + 1.2)]) * size, 6, foot), mix(_FIR, _CROWN, low / 5))
        else:
            crown = turned(ball(0.9, (0, 0, 1.6), 7), self.random.uniform(0, 360))
            mesh.add(moved(crown * size, foot), _CROWN if sort < 0.55 else self.accent())

    def add_ground_detail(self, mesh: MeshBuilder, foot: Points) -> None:
        for spot in self.spots(3, 0.15, 0.45):
            mesh.add(
                moved(disc(0.11, sides=5), foot + spot + (0, 0, 0.1)), (WHITE, GOLD)[self.random.integers(2)], lit=False
            )

    def landmark(self) -> Node:
        mesh, sails = self.new_mesh(), self.new_mesh()
        self.add_land(mesh, LAND_RADIUS)
        mesh.add(lathe([(1.15, 0), (0.75, 3.2)], 8), rgb(0xFFF6E5))
        mesh.add(lathe([(1.0, 3.1), (0, 4.4)], 8), CORAL)
        mesh.add(box((-0.25, 0.25), (-1.18, -0.9), (0, 0.9)), INK)
        for foot in ((-2.5, 1, 0), (2.4, 1.2, 0)):
            self.add_plant(mesh, np.array(foot), 0.8)
        for angle in range(0, 360, 90):
            sails.add(
                upright(turned(polygon([(0.05, 0.5), (0.6, 0.6), (0.7, 2.3), (0.05, 2.3)]), angle)), WHITE, lit=False
            )
            sails.add(
                upright(turned(polygon([(-0.07, 0), (0.05, 0), (0.05, 2.4), (-0.07, 2.4)]), angle)), WOOD, lit=False
            )
        node = self.finish(mesh, "windmill")
        wheel = sails.attach(node, "sails")
        wheel.set_pos(0, -1.15, 3.0)
        wheel.set_two_sided(True)
        self.wheels.append(wheel)
        return node

    def low_scenery(self) -> Node:
        puff = lathe([(0.9, -0.2), (1, 0.1), (0.8, 0.55), (0.42, 0.82), (0, 0.9)], 9)
        sizes = ((-1.5, 0.7), (0, 1.15), (1.4, 0.8))
        shape = np.concatenate(
            [
                moved(puff * size * self.random.uniform(0.9, 1.1), (x, self.random.uniform(-0.4, 0.4), 0))
                for x, size in sizes
            ]
        )
        mesh = self.new_mesh()
        shadow = mix(self.world.horizon, self.world.sky, 0.45)
        mesh.add(
            turned(shape, self.random.uniform(0, 180)) * 1.7,
            shaded(shape[..., 2], (-0.2, 0.6), (shadow, WHITE)),
            lit=False,
        )
        return self.finish(mesh, "cloud")

    def floating_scenery(self) -> Node:
        mesh = MeshBuilder()
        envelope = lathe([(0.25, 0), (1.0, 1.0), (1.35, 1.8), (1.25, 2.5), (0.75, 3.1), (0, 3.3)], 12)
        stripes = np.array([WHITE, (CORAL, GOLD, rgb(0x8A6FE8))[self.random.integers(3)]])
        mesh.add(envelope, stripes[np.arange(len(envelope)) // 2 % 2][:, None])
        mesh.add(post(0.25, 0.35, (0, 0, -0.55), 5), WOOD)
        return self.finish(mesh, "balloon")
