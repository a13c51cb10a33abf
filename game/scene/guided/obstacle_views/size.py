"""Obstacles that need a small or a big sphere."""

import math

import numpy as np

from game.rules.guided import obstacles
from game.rules.guided.physics import BIG, SMALL
from game.scene.geometry.mesh import (
    MeshBuilder,
    Node,
    box,
    disc,
    hoop,
    lathe,
    loft,
    moved,
    post,
    turned,
    upright,
)
from game.scene.guided.obstacle_views.base import ACROSS, SIDES, ObstacleView
from game.scene.palette import GOLD, INK, WHITE, WOOD, mix
from game.scene.track.deck import HALF_WIDTH, PAINT_HEIGHT


class TunnelView(ObstacleView[obstacles.Tunnel]):
    """A wall with a small hole, and then a glass tube in which the sphere stays in sight."""

    def build(self, mesh: MeshBuilder) -> None:
        length, bore, top = self.obstacle.length, SMALL + 0.12, 0.76
        wall = self.new_mesh()
        arch = [(bore * math.cos(a), SMALL + bore * math.sin(a)) for a in np.linspace(0, math.pi, 11)]
        for side in SIDES:
            wall.add(box((side * bore, side * HALF_WIDTH), (0, 0.14), (0, top)), self.colour)
        wall.add(loft([[(x, 0, top) for x, _ in arch], [(x, 0, z) for x, z in arch]]), self.colour)
        wall.add(box(ACROSS, (-0.03, 0.17), (top, top + 0.07)), mix(self.colour, WHITE, 0.45))
        self.tall_part, self.tall_at = wall.attach(self.node, "wall"), self.start - 0.7
        rib = upright(hoop(bore + 0.02, 0.05, 12))
        mesh.add(moved(rib, (0, -0.02, SMALL)), WHITE)
        for along in np.linspace(0, length, round(length / 1.6) + 1)[1:]:
            mesh.add(moved(rib, (0, along, SMALL)), self.colour)
        mesh.add(box((-bore, bore), (0, length), (0, PAINT_HEIGHT)), mix(self.colour, WHITE, 0.6))
        glass = self.new_mesh()
        tube = upright(lathe([(bore, -length), (bore, -0.14)], 16))
        glass.add(moved(tube, (0, 0, SMALL)), self.colour, alpha=0.25)
        glass.attach_transparent(self.node, "glass")


class GrateView(ObstacleView[obstacles.Grate]):
    """A slot that is wider than the sphere, and a ring that shows how big the sphere must grow to span it."""

    has_deck = False

    def build(self, mesh: MeshBuilder) -> None:
        length, slot = self.obstacle.length, 0.62
        for side in SIDES:
            rail = upright(post(0.09, length + 0.4, (0, 0, -length - 0.2)))
            mesh.add(moved(rail, (side * slot, 0, 0.1)), self.colour)
            mesh.add(box((side * HALF_WIDTH, side * (HALF_WIDTH + 0.24)), (0, length), (-0.16, 0.14)), self.colour)
            for along in np.linspace(0.2, length - 0.2, round(length / 0.55)):
                mesh.add(box((side * slot, side * HALF_WIDTH), (along - 0.05, along + 0.05), (-0.06, 0.04)), INK)
        mesh.add(moved(upright(hoop(BIG + 0.14, 0.07, 24)), (0, -0.1, BIG)), self.colour)


class DoorView(ObstacleView[obstacles.Door]):
    """Two heavy leaves that bear the outline of a big sphere."""

    tall = True

    def build(self, mesh: MeshBuilder) -> None:
        self._leaves = []
        for side in SIDES:
            x = side * (HALF_WIDTH + 0.2)
            mesh.add(box((x - 0.22, x + 0.22), (-0.12, 0.42), (0, 2.1)), mix(WHITE, INK, 0.3))
            mesh.add(box((x - 0.28, x + 0.28), (-0.18, 0.48), (2.1, 2.25)), self.colour)
            self._leaves.append(self._leaf(side))
        self._swing = 0.0

    def move(self, ease: float) -> None:
        self._swing += ((88 if self.obstacle.satisfied else 14 * self.obstacle.pushed) - self._swing) * ease
        for side, leaf in zip(SIDES, self._leaves, strict=True):
            leaf.set_h(-side * self._swing)

    def _leaf(self, side: int) -> Node:
        mesh, plank, middle = self.new_mesh(), HALF_WIDTH / 4, -side * HALF_WIDTH
        for index in range(4):
            across = (-side * index * plank, -side * ((index + 1) * plank - 0.02))
            mesh.add(box(across, (0, 0.25), (0.03, 1.95 + 0.07 * index)), mix(WOOD, GOLD, 0.15 * (index % 2)))
        for z in (0.35, 1.55):
            mesh.add(box((0, middle), (-0.03, 0.28), (z - 0.09, z + 0.09)), INK)
        for depth, radius, colour in ((0.05, BIG, WHITE), (0.07, BIG - 0.1, self.colour)):
            half = turned(disc(radius)[:24], -side * 90)
            mesh.add(moved(upright(half), (middle, -depth, BIG + 0.08)), colour, lit=False)
        leaf = mesh.attach(self.node, "leaf")
        leaf.set_x(-middle)
        return leaf
