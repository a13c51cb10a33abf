"""Obstacles that need the sphere to accelerate or to reverse."""

import numpy as np

from game.rules.guided import obstacles
from game.scene.effects.signs import build_badge
from game.scene.geometry.mesh import (
    MeshBuilder,
    ball,
    box,
    disc,
    lathe,
    moved,
    post,
    set_visible,
    upright,
)
from game.scene.geometry.symbols import arrow, chevron, dash
from game.scene.guided.obstacle_views.base import ACROSS, SIDES, ObstacleView
from game.scene.palette import GOLD, INK, LEAF, WHITE, rgb
from game.scene.track.deck import EDGE, HALF_WIDTH, PAINT_HEIGHT


class RampView(ObstacleView[obstacles.Ramp]):
    mark = None

    def build(self, mesh: MeshBuilder) -> None:
        ramp = self.obstacle
        for along in np.arange(0.9, ramp.length - 0.4, 1.3):
            mark = moved(chevron() * (1.6, 1, 1), (0, along, 2 * PAINT_HEIGHT))
            mark[..., 2] += mark[..., 1] * ramp.slope
            mesh.add(mark, self.colour)


class GateView(ObstacleView[obstacles.Gate]):
    """The booms of a level crossing, and a signal: a bar while they are down, an arrow once they are up."""

    tall = True

    def build(self, mesh: MeshBuilder) -> None:
        self._booms = []
        mesh.add(box(ACROSS, (-0.12, 0.12), (0, 2 * PAINT_HEIGHT)), INK)
        for side in SIDES:
            mesh.add(box((side * (EDGE - 0.2), side * (EDGE + 0.2)), (0.1, 0.45), (0, 1.15)), INK)
            boom = self.new_mesh()
            for index in range(5):
                across = (-side * index * EDGE / 5, -side * ((index + 1) * EDGE / 5 - 0.03 * (index == 4)))
                boom.add(box(across, (-0.08, 0.08), (-0.13, 0.13)), WHITE if index % 2 else self.colour)
                if index:
                    x = sum(across) / 2
                    boom.add(box((x - 0.04, x + 0.04), (-0.03, 0.03), (-0.72, -0.1)), self.colour)
            boom.add(upright(post(0.24, 0.12, sides=10)), GOLD)
            self._booms.append(boom.attach(self.node, "boom"))
            self._booms[-1].set_pos(side * EDGE, 0, 0.9)
        x = -self.far_side * (EDGE + 0.55)
        mesh.add(box((x, x + self.far_side * 0.5), (0.2, 0.3), (0.2, 0.3)), INK)
        mesh.add(post(0.05, 1.2, (x, 0.25, 0.2), 4), INK)
        self._wait, self._go = (
            build_badge(self.node, "wait", dash(), rgb(0xD92F3A)),
            build_badge(self.node, "go", arrow(), LEAF),
        )
        for signal in (self._wait, self._go):
            signal.set_pos_hpr_scale((x, 0.1, 1.7), (0, 0, 0), (0.42, 0.42, 0.42))

    def move(self, ease: float) -> None:
        openness = self.obstacle.openness
        for side, boom in zip(SIDES, self._booms, strict=True):
            boom.set_r(side * 88 * openness)
        set_visible(self._go, openness > 0.5)
        set_visible(self._wait, openness <= 0.5)


class SwitchView(ObstacleView[obstacles.Switch]):
    """A button, wired to a gate that sinks into the deck."""

    tall = True
    mark = 1.8
    pull_back = 1.2

    def build(self, mesh: MeshBuilder) -> None:
        gate_at, reach = self.obstacle.length - self.obstacle.GATE_THICKNESS / 2, self.obstacle.BUTTON_REACH
        mesh.add(moved(disc(reach + 0.2), (0, 0, 2 * PAINT_HEIGHT)), INK)
        mesh.add(box((0, 1.35), (-0.04, 0.04), (0, PAINT_HEIGHT)), self.colour)
        mesh.add(box((1.27, 1.35), (0, gate_at), (0, PAINT_HEIGHT)), self.colour)
        mesh.add(box(ACROSS, (gate_at - 0.14, gate_at + 0.14), (0, 2 * PAINT_HEIGHT)), INK)
        for side in SIDES:
            mesh.add(post(0.16, 1.9, (side * (HALF_WIDTH + 0.12), gate_at, 0)), INK)
            mesh.add(ball(0.24, (side * (HALF_WIDTH + 0.12), gate_at, 2.05), 6), self.colour)
        button, gate = self.new_mesh(), self.new_mesh()
        button.add(post(reach - 0.12, 0.35, sides=12), WHITE)
        button.add(
            lathe([(0, 0.35), (reach + 0.05, 0.35), (reach + 0.05, 0.5), (0.3, 0.64), (0, 0.7)], 12), self.colour
        )
        for x in np.linspace(-1.35, 1.35, 7):
            gate.add(lathe([(0.06, 0), (0.06, 1.6), (0.11, 1.62), (0, 1.85)], 4, (x, gate_at, 0)), self.colour)
        for z in (0.4, 1.3):
            gate.add(box(ACROSS, (gate_at - 0.08, gate_at + 0.08), (z - 0.06, z + 0.06)), WHITE)
        self._button, self._gate = button.attach(self.node, "button"), gate.attach(self.node, "gate")
        self._button.set_sz(0.08)

    def move(self, ease: float) -> None:
        switch = self.obstacle
        for part, up in ((self._button, switch.button_up and not switch.satisfied), (self._gate, not switch.satisfied)):
            part.set_sz(part.get_sz() + ((1.0 if up else 0.08) - part.get_sz()) * ease)
