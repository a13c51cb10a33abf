"""The star of a Drive obstacle, and the ring on the deck that shows how near the sphere must come."""

import math

import numpy as np
from panda3d.core import LPoint3, LVector3, NodePath

from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.round import DriveRound
from game.scene.drive.track_space import TrackSpace, as_paint
from game.scene.geometry.easing import easing, smoothstep
from game.scene.geometry.mesh import MeshBuilder, Node, disc, loft, moved, set_visible, upright
from game.scene.geometry.symbols import star
from game.scene.palette import GOLD, INK, WHITE, mix, rgb
from game.scene.track.rewards import build_star

_NEXT_SIZE, _LATER_SIZE = 1.55, 1.15  # The next star is larger, so that it is clear which one to go for.
_CATCH_S, _WON_S, _LOST_S = 0.25, 0.95, 1.3
_RING = rgb(0xF09A12)


class StarShapes:
    """The shapes that all stars of a scene share."""

    def __init__(self) -> None:
        self.solid = build_star()
        mesh, outline = MeshBuilder(), np.concatenate([star()[:, 1], star()[:1, 1]])
        for outer, inner, depth, colour in ((0.45, 0.24, 0.0, INK), (0.4, 0.29, -0.02, mix(WHITE, INK, 0.2))):
            mesh.add(moved(upright(loft([outline * outer, outline * inner])), (0, depth, 0)), colour, lit=False)
        self.hollow = mesh.attach(NodePath("stars"), "hollow star")


class DriveStar:
    """It is hollow while the sphere is dull. Won, it flies to the sphere; lost, it turns hollow and drifts away."""

    def __init__(
        self, parent: Node, space: TrackSpace, round: DriveRound, obstacle: Obstacle, shapes: StarShapes, *, ring: bool
    ) -> None:
        self._space, self._round, self._obstacle = space, round, obstacle
        self._node = parent.attach_new_node("star")
        self._solid, self._hollow = (self._node.attach_new_node(name) for name in ("solid", "hollow"))
        shapes.solid.instance_to(self._solid)
        shapes.hollow.instance_to(self._hollow)
        self._ring = _build_ring(parent) if ring else None
        self.risen = 1.0
        """From 0 to 1. A star that cannot be won yet is small and hollow, and lies low."""
        self._size, self._reach, self._side = _LATER_SIZE, obstacle.demands.reach, obstacle.star.side
        self._gone_s = 0.0

    def update(self, dt: float, time: float) -> None:
        """`time` drives the star's idle movement."""
        if self._gone_s > _LOST_S:
            return
        star, round, ease = self._obstacle.star, self._round, easing(dt, 0.15)
        is_next = round.obstacle is self._obstacle
        solid = star.state == "won" or (star.state == "waiting" and round.shining and self.risen > 0.5)
        set_visible(self._solid, solid)
        set_visible(self._hollow, not solid)
        self._side += (star.side - self._side) * easing(dt, 0.03)
        spot = self._space.point(self._side, star.distance, 0.4 + (star.height - 0.25) * self.risen)
        heading = self._space.line.heading(star.distance)
        if star.state == "waiting":
            self._size += ((_NEXT_SIZE if is_next else _LATER_SIZE) * (0.6 + 0.4 * self.risen) - self._size) * ease
            spot.z += 0.07 * math.sin(2.2 * time)
            # It rocks instead of spinning, so that it is never seen edge-on.
            self._node.set_pos_hpr_scale(spot, (heading + 25 * math.sin(1.6 * time), -20, 0), LVector3(self._size))
        else:
            self._gone_s += dt
            self._leave(spot, heading, won=star.state == "won")
        if self._ring is not None:
            self._reach += (self._obstacle.demands.reach - self._reach) * ease
            self._space.lay(self._ring, self._side, star.distance)
            self._ring.set_scale(max(self._reach * smoothstep(self._gone_s, 0.4, 0.0), 0.01))
            set_visible(self._ring, self._gone_s < 0.4)

    def _leave(self, spot: LPoint3, heading: float, *, won: bool) -> None:
        age, lasts = self._gone_s, _WON_S if won else _LOST_S
        if age >= lasts:
            self._node.hide()
            return
        if won:
            sphere = self._round.sphere
            above = LPoint3(*sphere.position) + LVector3(0, 0, sphere.radius + 0.9 + 1.2 * smoothstep(age, 0.2, lasts))
            spot += (above - spot) * smoothstep(age, 0, _CATCH_S)
            size, roll = 1 - 0.25 * smoothstep(age, 0, _CATCH_S), 0.0
        else:
            spot += LVector3(0, 0, 2.2 * age * age)
            size, roll = 1.0, 70 * age
        size *= self._size * smoothstep(age, lasts, 0.6 * lasts)
        self._node.set_pos_hpr_scale(spot, (heading, -20, roll), LVector3(max(size, 0.01)))


def _build_ring(parent: Node) -> Node:
    mesh = MeshBuilder()
    mesh.add(disc(1, 0.84, 28), _RING, lit=False)
    mesh.add(disc(0.84, 0.26, 28), mix(GOLD, WHITE, 0.45), lit=False)
    mesh.add(disc(0.26, 0, 28), mix(_RING, GOLD, 0.4), lit=False)
    return as_paint(mesh.attach(parent, "reach"), 4)
