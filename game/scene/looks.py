"""How each kind of obstacle looks. Its shape says what it wants; a sign and marks on the road repeat it."""

import math
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
from panda3d.core import TransparencyAttrib

from game.rules import obstacles
from game.rules.obstacles import Obstacle
from game.rules.sphere import BIG, SMALL
from game.scene.centre_line import CentreLine
from game.scene.mesh import Mesh, Node, ball, box, hoop, lathe, loft, moved, post, turned, upright
from game.scene.palette import ACTION_COLOURS, GOLD, INK, WHITE, WOOD, mix
from game.scene.symbols import chevron, disc, symbol
from game.scene.track import HALF_WIDTH, PAINT

Kind = TypeVar("Kind", bound=Obstacle)
_SIDES = (-1, 1)
_ACROSS = (-HALF_WIDTH, HALF_WIDTH)


class Look(Generic[Kind]):
    """Built around the obstacle's start: X to the right, Y along the track, Z up from the floor."""

    has_deck: ClassVar[bool] = True
    marks: ClassVar[tuple[float, ...]] = (-5.4, -2.4)
    """Where the action's symbol is painted on the road."""
    pull_back: ClassVar[float] = 0.0
    """How far the camera hangs back to show what lies behind the sphere."""

    def __init__(self, parent: Node, line: CentreLine, obstacle: Kind) -> None:
        self.obstacle = obstacle
        self.colour = ACTION_COLOURS[obstacle.action]
        self.node = line.anchor(parent, obstacle.kind, obstacle.start, obstacle.floor)
        mesh = self.new_mesh()
        self._add_sign(mesh)
        self.build(mesh)
        mesh.attach(self.node, "fixed")

    def new_mesh(self) -> Mesh:
        return Mesh(self.node.get_h())

    def build(self, mesh: Mesh) -> None:
        """Add the fixed parts to `mesh`, and attach the moving ones to `self.node`."""
        raise NotImplementedError

    def update(self, ease: float) -> None:
        """Move the moving parts by the share `ease` of the way to where the rules have them."""

    def _add_sign(self, mesh: Mesh) -> None:
        x, y, z = -HALF_WIDTH - 0.9, -0.5, 2.5
        mesh.add(box((x, -HALF_WIDTH - 0.1), (y, y + 0.14), (-0.3, -0.16)), INK)
        mesh.add(post(0.07, z + 0.3, (x, y + 0.07, -0.3)), INK)
        mesh.add(moved(upright(post(0.86, 0.08, sides=28)), (x, y, z)), mix(WHITE, INK, 0.2))
        layers = ((disc(0.86), WHITE), (disc(0.77), self.colour), (symbol(self.obstacle.action) * 0.68, WHITE))
        for depth, (shape, colour) in enumerate(layers):
            mesh.add(moved(upright(shape), (x, y - 0.1 - 0.02 * depth, z)), colour, lit=False)


class HurdleLook(Look[obstacles.Hurdle]):
    def build(self, mesh: Mesh) -> None:
        top, stripe = self.obstacle.HEIGHT, HALF_WIDTH / 3.5
        for row, (low, high) in enumerate(((0.16, 0.46), (top - 0.34, top))):
            for index in range(7):
                left = index * stripe - HALF_WIDTH
                mesh.add(box((left, left + stripe), (0, 0.2), (low, high)), WHITE if (index + row) % 2 else self.colour)
        for side in _SIDES:
            mesh.add(post(0.14, top + 0.15, (side * (HALF_WIDTH + 0.1), 0.1, 0)), INK)
            mesh.add(ball(0.19, (side * (HALF_WIDTH + 0.1), 0.1, top + 0.25)), self.colour)


class GapLook(Look[obstacles.Gap]):
    has_deck = False

    def build(self, mesh: Mesh) -> None:
        length, stripe = self.obstacle.length, HALF_WIDTH / 4.5
        for near in (-0.45, length):
            for index in range(9):
                left = index * stripe - HALF_WIDTH
                mesh.add(
                    box((left, left + stripe), (near, near + 0.45), (0, 0.02)), WHITE if index % 2 else self.colour
                )
            for side in _SIDES:
                foot = (side * (HALF_WIDTH + 0.12), near + 0.22, 0.1)
                mesh.add(lathe([(0.2, 0), (0.05, 0.65), (0, 0.65)], 10, foot), self.colour)
        for share in np.linspace(0.12, 0.88, 7):  # dots trace the leap
            along = share * (length + 2 * self.obstacle.margin) - self.obstacle.margin
            mesh.add(ball(0.08, (0, along, 0.5 + 6.8 * share * (1 - share))), self.colour, lit=False)


class TunnelLook(Look[obstacles.Tunnel]):
    """A mouse hole, then a glass tube in which the sphere stays in sight."""

    marks = (-4.4, -2.0)

    def build(self, mesh: Mesh) -> None:
        length, bore, top = self.obstacle.length, SMALL + 0.12, 0.76
        arch = [(bore * math.cos(a), SMALL + bore * math.sin(a)) for a in np.linspace(0, math.pi, 11)]
        for side in _SIDES:
            mesh.add(box((side * bore, side * HALF_WIDTH), (0, 0.14), (0, top)), self.colour)
        mesh.add(loft([[(x, 0, top) for x, _ in arch], [(x, 0, z) for x, z in arch]]), self.colour)
        mesh.add(box(_ACROSS, (-0.03, 0.17), (top, top + 0.07)), mix(self.colour, WHITE, 0.45))
        rib = upright(hoop(bore + 0.02, 0.04, 16))
        mesh.add(moved(rib, (0, -0.02, SMALL)), WHITE)
        for along in np.linspace(0, length, round(length / 1.6) + 1)[1:]:
            mesh.add(moved(rib, (0, along, SMALL)), self.colour)
        mesh.add(box((-bore, bore), (0, length), (0, PAINT)), mix(self.colour, WHITE, 0.6))
        glass = self.new_mesh()
        tube = upright(lathe([(bore, -length), (bore, -0.14)], 16))
        glass.add(moved(tube, (0, 0, SMALL)), self.colour, alpha=0.25)
        glass.attach(self.node, "glass").set_transparency(TransparencyAttrib.M_alpha)


class GrateLook(Look[obstacles.Grate]):
    """A slot wider than the sphere, and a ring that shows the size that spans it."""

    has_deck = False

    def build(self, mesh: Mesh) -> None:
        length, slot = self.obstacle.length, 0.62
        for side in _SIDES:
            rail = upright(post(0.09, length + 0.4, (0, 0, -length - 0.2)))
            mesh.add(moved(rail, (side * slot, 0, 0.1)), self.colour)
            mesh.add(box((side * HALF_WIDTH, side * (HALF_WIDTH + 0.24)), (0, length), (-0.16, 0.14)), self.colour)
            for along in np.linspace(0.2, length - 0.2, round(length / 0.45)):
                mesh.add(box((side * slot, side * HALF_WIDTH), (along - 0.05, along + 0.05), (-0.06, 0.04)), INK)
        mesh.add(moved(upright(hoop(BIG + 0.14, 0.06, 32)), (0, -0.1, BIG)), self.colour)


class DoorLook(Look[obstacles.Door]):
    """Two heavy leaves that bear the outline of a big sphere."""

    marks = (-4.4, -2.0)

    def build(self, mesh: Mesh) -> None:
        self._leaves = []
        for side in _SIDES:
            x = side * (HALF_WIDTH + 0.2)
            mesh.add(box((x - 0.22, x + 0.22), (-0.12, 0.42), (0, 2.1)), mix(WHITE, INK, 0.3))
            mesh.add(box((x - 0.28, x + 0.28), (-0.18, 0.48), (2.1, 2.25)), self.colour)
            self._leaves.append(self._leaf(side))
        self._swing = 0.0

    def update(self, ease: float) -> None:
        self._swing += ((88 if self.obstacle.satisfied else 10 * self.obstacle.pushed) - self._swing) * ease
        for side, leaf in zip(_SIDES, self._leaves, strict=True):
            leaf.set_h(-side * self._swing)

    def _leaf(self, side: int) -> Node:
        mesh, plank, middle = self.new_mesh(), HALF_WIDTH / 4, -side * HALF_WIDTH
        for index in range(4):
            across = (-side * index * plank, -side * ((index + 1) * plank - 0.02))
            mesh.add(box(across, (0, 0.25), (0.03, 1.95 + 0.07 * index)), mix(WOOD, GOLD, 0.15 * (index % 2)))
        for z in (0.35, 1.55):
            mesh.add(box((0, middle), (-0.03, 0.28), (z - 0.09, z + 0.09)), INK)
        for depth, radius, colour in ((0.05, BIG, WHITE), (0.07, BIG - 0.1, self.colour)):
            half = turned(disc(radius)[:28], -side * 90)
            mesh.add(moved(upright(half), (middle, -depth, BIG + 0.08)), colour, lit=False)
        leaf = mesh.attach(self.node, "leaf")
        leaf.set_x(-middle)
        return leaf


class RampLook(Look[obstacles.Ramp]):
    marks = (-2.0,)

    def build(self, mesh: Mesh) -> None:
        ramp = self.obstacle
        for along in np.arange(0.9, ramp.length - 0.4, 1.3):
            arrow = moved(chevron() * (1.6, 1, 1), (0, along, PAINT))
            arrow[..., 2] += arrow[..., 1] * ramp.slope
            mesh.add(arrow, self.colour)
        for side in _SIDES:
            foot = (side * (HALF_WIDTH + 0.12), ramp.length, ramp.climb)
            mesh.add(post(0.06, 1.3, foot), WHITE)
            mesh.add(moved(ball(0.2, foot), (0, 0, 1.4)), self.colour)


class SwitchLook(Look[obstacles.Switch]):
    """A button, wired to a gate that sinks into the deck."""

    marks = (2.1,)
    pull_back = 2.4

    def build(self, mesh: Mesh) -> None:
        gate_at, reach = self.obstacle.length - self.obstacle.GATE_THICKNESS / 2, self.obstacle.BUTTON_REACH
        mesh.add(moved(disc(reach + 0.2), (0, 0, 2 * PAINT)), INK)
        mesh.add(box((0, 1.35), (-0.04, 0.04), (0, PAINT)), self.colour)
        mesh.add(box((1.27, 1.35), (0, gate_at), (0, PAINT)), self.colour)
        mesh.add(box(_ACROSS, (gate_at - 0.14, gate_at + 0.14), (0, 2 * PAINT)), INK)
        for side in _SIDES:
            mesh.add(post(0.16, 1.9, (side * (HALF_WIDTH + 0.12), gate_at, 0)), INK)
            mesh.add(ball(0.24, (side * (HALF_WIDTH + 0.12), gate_at, 2.05)), self.colour)
        button, gate = self.new_mesh(), self.new_mesh()
        button.add(post(reach - 0.12, 0.35, sides=16), WHITE)
        button.add(
            lathe([(0, 0.35), (reach + 0.05, 0.35), (reach + 0.05, 0.5), (0.3, 0.64), (0, 0.7)], 16), self.colour
        )
        for x in np.linspace(-1.35, 1.35, 7):
            gate.add(lathe([(0.06, 0), (0.06, 1.6), (0.11, 1.62), (0, 1.85)], 6, (x, gate_at, 0)), self.colour)
        for z in (0.4, 1.3):
            gate.add(box(_ACROSS, (gate_at - 0.08, gate_at + 0.08), (z - 0.06, z + 0.06)), WHITE)
        self._button, self._gate = button.attach(self.node, "button"), gate.attach(self.node, "gate")
        self._button.set_sz(0.08)

    def update(self, ease: float) -> None:
        switch = self.obstacle
        for part, up in ((self._button, switch.button_up and not switch.satisfied), (self._gate, not switch.satisfied)):
            part.set_sz(part.get_sz() + ((1.0 if up else 0.08) - part.get_sz()) * ease)


LOOKS: dict[str, type[Look[Any]]] = {
    "hurdle": HurdleLook,
    "gap": GapLook,
    "tunnel": TunnelLook,
    "grate": GrateLook,
    "door": DoorLook,
    "ramp": RampLook,
    "switch": SwitchLook,
}
