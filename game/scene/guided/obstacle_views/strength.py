"""Obstacles that need a gesture of the right strength, or rest."""

import math

import numpy as np

from game.rules.guided import obstacles
from game.scene.geometry.mesh import (
    MeshBuilder,
    Node,
    box,
    disc,
    moved,
    polygon,
    post,
    shaded,
    turned,
    upright,
)
from game.scene.geometry.symbols import tick
from game.scene.guided.obstacle_views.base import ACROSS, SIDES, ObstacleView
from game.scene.palette import GOLD, INK, LEAF, WHITE, WOOD, mix, rgb
from game.scene.track.deck import EDGE, PAINT_HEIGHT


class BridgeView(ObstacleView[obstacles.Bridge]):
    """Boards that rock on a beam, under a dial whose needle points at a tick while the strength is right."""

    has_deck = False
    _TILT, _SWEEP = 20.0, 78.0  # The boards tilt, and the needle sweeps, by at most these degrees.

    def build(self, mesh: MeshBuilder) -> None:
        length, boards, dial = self.obstacle.length, self.new_mesh(), self.new_mesh()
        self.tall_part = self.node.attach_new_node("gantry")
        count = round(length / 0.44)
        for index in range(count):
            along = (index * length / count + 0.03, (index + 1) * length / count - 0.03)
            boards.add(box((-1.3, 1.3), along, (-0.12, 0)), mix(WOOD, GOLD, 0.25 + 0.2 * (index % 2)))
        for side in SIDES:
            boards.add(box((side * 1.2, side * 1.36), (0.03, length - 0.03), (-0.14, 0.1)), self.colour)
            dial.add(post(0.08, 2.15, (side * (EDGE - 0.1), length + 0.15, 0), 5), INK)
        self._boards = boards.attach(self.node, "boards")
        mesh.add(box((-0.14, 0.14), (0, length), (-0.45, -0.16)), INK)
        dial.add(box((-EDGE, EDGE), (length + 0.05, length + 0.25), (2.05, 2.2)), INK)
        hub, half = (0, length, 2.2), disc(1)[:24]
        layers = (
            (half * 1.3, INK),
            (half * 1.2, WHITE),
            (half[8:16] * 1.2, LEAF),
            (moved(tick() * 0.24, (0, 0.93, 0)), WHITE),
            (moved(disc(0.07, sides=8), (-0.85, 0.36, 0)), INK),  # The small dot means too little strength.
            (moved(disc(0.2, sides=12), (0.85, 0.36, 0)), INK),  # The large dot means too much.
        )
        for depth, (shape, colour) in enumerate(layers):
            dial.add(moved(upright(moved(shape, (0, 0, 0.015 * depth))), hub), colour, lit=False)
        dial.attach(self.tall_part, "dial")
        needle = self.new_mesh()
        needle.add(
            upright(np.concatenate([polygon([(-0.11, 0), (0.11, 0), (0, 0.85)]), disc(0.16, sides=10)])), INK, lit=False
        )
        self._needle = needle.attach(self.tall_part, "needle")
        self._needle.set_pos(0, length - 0.12, 2.2)
        self._tilt, self._reading = 0.0, -1.0

    def move(self, ease: float) -> None:
        bridge = self.obstacle
        self._tilt += (bridge.tilt - self._tilt) * ease
        reading = 0.0 if bridge.satisfied or bridge.in_band else bridge.tilt if bridge.due else -1.0
        if not bridge.in_band and 0 < abs(reading) < 0.5:
            reading = math.copysign(0.5, reading)  # A wrong strength never points into the green wedge.
        self._reading += (reading - self._reading) * ease
        self._boards.set_r(self._TILT * self._tilt)
        self._needle.set_r(self._SWEEP * self._reading)


class CalmView(ObstacleView[obstacles.Calm]):
    """A still pond, closed by a water lily that parts as the arm rests."""

    mark = None

    def build(self, mesh: MeshBuilder) -> None:
        length = self.obstacle.length
        mesh.add(box(ACROSS, (0, length), (0, PAINT_HEIGHT)), rgb(0x8FE3E0), lit=False)
        for radius in (0.5, 0.9, 1.3):
            mesh.add(moved(disc(radius, radius - 0.06), (0, length / 2, 2 * PAINT_HEIGHT)), WHITE, lit=False)
        for index, along in enumerate(np.arange(0.45, length - 0.3, 0.7)):
            pad = turned(disc(0.3, sides=10)[:18], 70 * index)
            mesh.add(moved(pad, (1.2 * SIDES[index % 2], along, 3 * PAINT_HEIGHT)), rgb(0x3FAE62), lit=False)
        self.tall_part = lily = self.node.attach_new_node("lily")
        self._halves = [self._half(lily, side) for side in SIDES]
        self._openness = 0.0

    def move(self, ease: float) -> None:
        self._openness += (self.obstacle.openness - self._openness) * ease
        for side, half in zip(SIDES, self._halves, strict=True):
            half.set_pos(side * 1.55 * self._openness, self.obstacle.length, 0.05)
            half.set_scale(1 - 0.35 * self._openness)

    def _half(self, parent: Node, side: int) -> Node:
        mesh = self.new_mesh()
        petal = polygon(
            [
                (0, 1.1),
                (0, 0),
                (0.3, 0.5),
                (0.43, 1.1),
                (0.3, 1.65),
                (0, 2.1),
                (-0.3, 1.65),
                (-0.43, 1.1),
                (-0.3, 0.5),
                (0, 0),
            ]
        )
        petal[:, 0, 2] = 0.05
        paint = (
            shaded(petal[..., 1], (0, 0.9, 2.1), (GOLD, rgb(0xFFE3EE), rgb(0xF0559C)))
            * np.repeat((1, 0.9), 4)[:, None, None]
        )
        for depth, (angle, size) in enumerate(((10, 1.0), (40, 0.94), (72, 0.8))):
            shape = moved(turned(petal * size, -side * angle), (0, 0, 0.06 * depth + 0.015 * side))
            mesh.add(upright(shape), paint, lit=False)
        return mesh.attach(parent, "petals")
