"""Moonlit isles with glowing crystals and mushrooms, among floating lanterns."""

import numpy as np

from game.scene.geometry.mesh import MeshBuilder, Node, Points, add_glow, lathe, moved, shaded, turned
from game.scene.landscape.builder import LAND_RADIUS, SceneryBuilder
from game.scene.palette import WHITE, Colour, mix, rgb

_FLAME, _PAPER = rgb(0xFFF0B0), rgb(0xFF9A3C)


def add_halo(
    parent: Node, radius: float, colour: Colour, at: tuple[float, float, float], strength: float = 0.6
) -> None:
    mesh = MeshBuilder()
    add_glow(mesh, radius, colour, strength)
    halo = mesh.attach_transparent(parent, "halo")
    halo.set_pos(*at)
    halo.set_billboard_point_eye()


def add_lantern(mesh: MeshBuilder, parent: Node, at: tuple[float, float, float], size: float) -> None:
    paper = lathe([(0, -0.5), (0.3, -0.5), (0.48, 0), (0.42, 0.4), (0, 0.55)], 6)
    mesh.add(moved(paper * size, at), shaded(paper[..., 2], (-0.4, 0.55), (_FLAME, _PAPER)), lit=False)
    add_halo(parent, 1.6 * size, rgb(0xFFC060), at)


class NightBuilder(SceneryBuilder):
    def add_land(self, mesh: MeshBuilder, radius: float) -> None:
        self.add_floating_island(mesh, radius, mix(self.accent(), self.world.rock, 0.3))

    def add_plant(self, mesh: MeshBuilder, foot: Points, size: float) -> None:
        colour, sort = self.accent(), self.random.random()
        if sort < 0.2:
            for low, radius in ((0.1, 0.85), (0.9, 0.65), (1.6, 0.45)):
                mesh.add(lathe(np.array([(radius, low), (0, low + 1.4)]) * size, 6, foot), rgb(0x2A7A9C))
            return
        self._add_light_pool(
            mesh, foot, min(1.1 * size, 0.95 * LAND_RADIUS - 0.85 * min(float(np.linalg.norm(foot)), 3.2)), colour
        )
        if sort < 0.42:
            mesh.add(lathe([(0.2 * size, 0), (0.13 * size, 1.1 * size)], 5, foot), mix(colour, WHITE, 0.55), lit=False)
            cap = lathe([(0, 1.05), (0.85, 1.0), (0.6, 1.45), (0, 1.65)], 8)
            mesh.add(
                moved(cap * size, foot),
                shaded(cap[..., 2], (1, 1.6), (mix(colour, WHITE, 0.3), mix(colour, self.world.sky, 0.4))),
                lit=False,
            )
        else:
            self._add_crystals(mesh, foot, size, colour)

    def add_ground_detail(self, mesh: MeshBuilder, foot: Points) -> None:
        mesh.add(lathe([(0.1, 0), (0, 0.35)], 3, foot), mix(self.accent(), WHITE, 0.3), lit=False)

    def landmark(self) -> Node:
        mesh, colour = self.new_mesh(), self.accent()
        self.add_land(mesh, LAND_RADIUS)
        self._add_light_pool(mesh, np.zeros(3), 3.2, colour)
        self._add_crystals(mesh, np.zeros(3), 2.6, colour)
        node = self.finish(mesh, "great crystal")
        add_halo(node, 3.6, colour, (0, 0, 3.2), 0.5)
        return node

    def low_scenery(self) -> Node:
        mesh = self.new_mesh()
        self.add_land(mesh, 1.8)
        self._add_crystals(mesh, np.zeros(3), 0.8, self.accent())
        return self.finish(mesh, "shard")

    def floating_scenery(self) -> Node:
        node, mesh = self.finish(MeshBuilder(), "lanterns"), MeshBuilder()
        for x, y, _ in self.spots(3, 1, 3):
            add_lantern(mesh, node, (x, y, self.random.uniform(-1, 3)), 0.65)
        mesh.attach(node, "paper")
        return node

    def _add_light_pool(self, mesh: MeshBuilder, foot: Points, radius: float, colour: Colour) -> None:
        pool = lathe([(radius, 0.04), (0, 0.08)], 8)
        glow = np.array(mix(self.world.ground, colour, 0.75)) * 1.4
        mesh.add(moved(pool, foot), shaded(pool[..., 2], (0.04, 0.08), np.array([self.world.ground, glow])))

    def _add_crystals(self, mesh: MeshBuilder, foot: Points, size: float, colour: Colour) -> None:
        shard = lathe([(0.18, -0.1), (0.32, 1.6), (0, 2.2)], 5)
        facets = np.resize(np.repeat((1.0, 0.78, 0.92, 0.7, 0.86), 2), len(shard))[:, None, None]
        paint = (
            shaded(shard[..., 2], (0, 1.6, 2.2), (mix(colour, self.world.sky, 0.35), colour, mix(colour, WHITE, 0.8)))
            * facets
        )
        bearing = self.random.uniform(0, 360)
        for scale, lean, turn in ((1, 0.06, 0), (0.62, 0.55, 110), (0.48, 0.7, 250)):
            leaning = shard + shard[..., 2:] * (lean, 0, 0)
            mesh.add(moved(turned(leaning * scale * size, bearing + turn), foot), paint, lit=False)
