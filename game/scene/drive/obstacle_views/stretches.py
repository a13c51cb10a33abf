"""The stretches to cross in one graded hold."""

import math

import numpy as np
from panda3d.core import LVector3

from game.rules.drive.obstacles.effort import Firefly, Hill, RopeBridge
from game.scene.drive.decks import PLANK
from game.scene.drive.obstacle_views.base import SIDES, SMOOTHING_S, ObstacleView
from game.scene.drive.obstacle_views.props import rope
from game.scene.drive.track_space import as_floor, as_paint, patch
from game.scene.geometry.easing import easing, smoothstep
from game.scene.geometry.mesh import (
    MeshBuilder,
    Points,
    add_glow,
    ball,
    box,
    disc,
    moved,
    polygon,
    post,
    set_visible,
    turned,
    upright,
)
from game.scene.geometry.symbols import chevron, symbol
from game.scene.palette import ACTION_COLOURS, INK, LEAF, WHITE, WOOD, mix, rgb

_FIRM = ACTION_COLOURS["accelerate"]
_ROPE, _LIGHT = rgb(0xF3DFB0), rgb(0xFFEE7A)
_STRAIN_FROM = 0.7  # The bridge begins to sway at this share of the effort that it bears.
_SWAY_DEGREES, _SWAY_S = 6.0, 0.9


class RopeBridgeView(ObstacleView[RopeBridge]):
    """It sways and reddens as the effort nears the most that it bears."""

    def build(self) -> None:
        obstacle, space = self.obstacle, self.space
        lane, half, at, far = obstacle.lane, obstacle.HALF, obstacle.at, obstacle.far
        self.add_signs(_snail(), LEAF, at - 0.15, half + 0.5, lane)
        self.paint(_snail() * (0.9, 1.1, 1), LEAF, 0.7 * lane, at - 1.1)
        mesh, along = MeshBuilder(), np.linspace(0, 1, 9)
        slats = np.linspace(at, far, 10)
        for index, near in enumerate(slats[:-1]):
            slat = box((lane - half, lane + half), (near + 0.05, slats[index + 1] - 0.06), (-0.09, 0))
            mesh.add(space.bend(slat), mix(PLANK, WHITE, 0.12 + 0.2 * (index % 2)))
        for side in SIDES:
            x = lane + side * (half + 0.05)
            path = np.stack([x + 0 * along, at + (far - at) * along, 1.05 - 1.9 * along * (1 - along)], axis=1)
            mesh.add(space.bend(rope(path, 0.06)), _ROPE)
            mesh.add(space.bend(rope(path * (1, 1, 0), 0.07)), mix(WOOD, INK, 0.2))
            for _, distance, height in path[1:-1]:
                mesh.add(space.bend(post(0.035, height, (x, distance, 0), 3)), _ROPE)
            for distance in (at, far):
                self.add(post(0.14, 1.75, (x, distance, -0.5), 6), WOOD)
        # It swings about the straight line between its ends.
        axle = self.node.attach_new_node("axle")
        axle.set_pos(space.point(lane, at, 0.3))
        axle.look_at(space.point(lane, far, 0.3))
        self._bridge = axle.attach_new_node("bridge")
        as_floor(mesh.attach(self.node, "slats")).wrt_reparent_to(self._bridge)
        self._strain = 0.0

    def move(self, dt: float) -> None:
        obstacle, round = self.obstacle, self.stage.round
        most, on_it = obstacle.band[1], obstacle.at - 1.5 < round.sphere.distance < obstacle.far
        strain = smoothstep(round.strength, _STRAIN_FROM * most, 1.05 * most) if on_it and not obstacle.gave_way else 0
        self._strain += (strain - self._strain) * easing(dt, 0.15)
        self._bridge.set_r((0.5 + _SWAY_DEGREES * self._strain) * math.sin(math.tau * self.time / _SWAY_S))
        self._bridge.set_color_scale(1, 1 - 0.62 * self._strain, 1 - 0.6 * self._strain, 1)


class HillView(ObstacleView[Hill]):
    def build(self) -> None:
        obstacle = self.obstacle
        self.add_signs(symbol("accelerate"), _FIRM, obstacle.at, obstacle.half_width)
        columns = max(round(obstacle.half_width / 1.8), 1)
        for side in (np.arange(columns) - (columns - 1) / 2) * 2 * obstacle.half_width / (columns + 0.3):
            for distance in np.linspace(obstacle.at + 0.6, obstacle.far - 1.3, 4):
                self.paint(chevron() * (1.35, 1.0, 1), mix(_FIRM, WHITE, 0.12), side, distance)
        self.paint(patch((-obstacle.half_width, obstacle.half_width), (-0.25, 0)), _FIRM, 0, obstacle.far)


class FireflyView(ObstacleView[Firefly]):
    """Only the distance along the track counts, so the firefly and its pool of light keep in line with the sphere."""

    def build(self) -> None:
        mesh = MeshBuilder()
        pool = disc(0.92, 0, 28)
        spread = np.linalg.norm(pool, axis=-1, keepdims=True)
        mesh.add(pool, np.array(mix(_LIGHT, WHITE, 0.7)) * (1 - spread) + np.array(rgb(0xE8CC62)) * spread, lit=False)
        mesh.add(disc(1, 0.92, 28), mix(_LIGHT, WHITE, 0.5), lit=False)
        self._pool = as_paint(mesh.attach(self.node, "pool"), 2)
        self._fly = self.node.attach_new_node("firefly")
        glow, body, wings = MeshBuilder(), MeshBuilder(), MeshBuilder()
        add_glow(glow, 1.0, _LIGHT, 0.9, (0, 0.3, -0.15))
        glow.attach_transparent(self._fly, "glow")
        body.add(ball(0.22, (0, 0, -0.15)), _LIGHT, lit=False)
        body.add(ball(0.15, (0, 0, 0.12)), rgb(0xC2502A))
        body.add(ball(0.11, (0, 0, 0.32), 6), INK)
        for side in SIDES:
            feeler = polygon([(-0.02, 0.1), (0.02, 0.1), (0.03, 0.33), (-0.03, 0.33)])
            body.add(moved(upright(turned(feeler, 25 * side)), (0, 0, 0.3)), INK, lit=False)
            for angle, depth in ((15, 0.1), (-25, 0.12)):
                wing = turned(moved(disc(1, 0, 10) * (0.28, 0.12, 1), (0.32 * side, 0, 0)), angle * side)
                wings.add(moved(upright(wing), (0, depth, 0.12)), rgb(0x9FE0F8), lit=False)
        body.attach(self._fly, "body")
        self._wings = wings.attach(self._fly, "wings")
        self._side, self._light, self._gone_s = 0.0, self.obstacle.light, 0.0

    def move(self, dt: float) -> None:
        obstacle, round = self.obstacle, self.stage.round
        leash, room = obstacle.demands.leash, max(obstacle.half_width - 0.5 * obstacle.demands.leash, 0.0)
        if round.obstacle is obstacle:
            self._side += (min(max(round.sphere.side, -room), room) - self._side) * easing(dt, 0.3)
        self._light += (obstacle.light - self._light) * easing(dt, SMOOTHING_S)
        self._gone_s += 0.0 if obstacle.star.state == "waiting" else dt
        size = smoothstep(self._gone_s, 0.8, 0.0)
        for node in (self._pool, self._fly):
            set_visible(node, size > 0)
        if size:
            self.space.lay(self._pool, self._side, self._light)
            self._pool.set_scale(leash * size)
            self.space.stand(self._fly, self._side, self._light, 2.2 + 0.1 * math.sin(3 * self.time) + 3 * (1 - size))
            self._fly.set_scale(LVector3(1.15 * size))
            self._wings.set_sx(0.85 + 0.15 * math.sin(14 * self.time))


def _snail() -> Points:
    """Return the picture for going gently."""
    foot = polygon([(0.45, -0.3), (-0.6, -0.3), (-0.9, -0.55), (0.55, -0.55), (0.8, -0.25), (0.8, 0.1), (0.5, 0.1)])
    feelers = [
        polygon([(x - 0.05, 0.1), (x + 0.05, 0.1), (tip + 0.05, 0.45), (tip - 0.05, 0.45)])
        for x, tip in ((0.56, 0.5), (0.74, 0.8))
    ]
    shell = [moved(ring, (-0.12, 0.16, 0)) for ring in (disc(0.52, 0.32, 16), disc(0.2, 0, 10))]
    return np.concatenate([foot, *feelers, *shell])
