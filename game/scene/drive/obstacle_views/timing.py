"""The obstacles that move, and for which the sphere must wait."""

import numpy as np

from game.rules.drive.obstacles.timing import Ferry, Gate, SlidingBridge
from game.scene.drive.decks import DANGER
from game.scene.drive.dial import Dial
from game.scene.drive.obstacle_views.base import SIDES, SMOOTHING_S, ObstacleView, Sinking
from game.scene.drive.obstacle_views.props import FENCE_HEIGHT, add_fence, add_platform, add_striped_bar, rope
from game.scene.drive.track_space import as_floor, as_paint, patch
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import (
    MeshBuilder,
    Node,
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
from game.scene.geometry.symbols import arrow, waves
from game.scene.palette import ACTION_COLOURS, CORAL, GOLD, INK, LEAF, WHITE, WOOD, mix, rgb

_REST = ACTION_COLOURS[None]
_SHUT, _OPEN = DANGER[0], rgb(0x22B85C)
_CLOCK_HEIGHT, _CLOCK_RADIUS = 2.75, 0.85
_WAIT_WAY = 1.7  # The place to wait is painted this many metres before the obstacle.


class _Clock:
    """A light on an arch over the way: a red octagon with a bar while it is shut, a green arrow while it is open.

    The ring round it runs down until the next change.
    """

    def __init__(self, view: "GateView | SlidingBridgeView", half: float, side: float) -> None:
        self._obstacle, self.node = view.obstacle, view.node.attach_new_node("arch")
        view.space.stand(self.node, 0, view.obstacle.at)
        mesh, colour = view.new_mesh(), view.stage.world.kerb
        for x in (-half - 0.15, half + 0.15):
            mesh.add(post(0.15, _CLOCK_HEIGHT + 0.6, (x, 0.2, -0.4), 6), colour)
            mesh.add(ball(0.22, (x, 0.2, _CLOCK_HEIGHT + 0.3), 6), GOLD)
        mesh.add(box((-half, half), (0.12, 0.28), (_CLOCK_HEIGHT - 0.08, _CLOCK_HEIGHT + 0.08)), colour)
        mesh.add(moved(upright(disc(_CLOCK_RADIUS)), (side, 0, _CLOCK_HEIGHT)), INK, lit=False)
        mesh.attach(self.node, "frame")
        face = self.node.attach_new_node("clock")
        face.set_pos_hpr_scale((side, -0.06, _CLOCK_HEIGHT), (0, 0, 0), (_CLOCK_RADIUS,) * 3)
        self._was_open = False
        self._dial, self._lights = Dial(face, "countdown", 0.94, 0.72), []
        for name, shape, picture, paint in (
            ("wait", turned(disc(0.68, 0, 8), 22.5), patch((-0.42, 0.42), (-0.12, 0.12)), _SHUT),
            ("go", disc(0.64), arrow() * 0.62, _OPEN),
        ):
            mesh = MeshBuilder()
            mesh.add(upright(shape), paint, lit=False)
            mesh.add(moved(upright(picture), (0, -0.06, 0)), WHITE, lit=False)
            self._lights.append(mesh.attach(face, name))

    def update(self) -> None:
        obstacle, (wait, go) = self._obstacle, self._lights
        is_open = obstacle.openness > 0.5
        set_visible(wait, not is_open)
        set_visible(go, is_open)
        # While it is still moving, the countdown already belongs to the next state, which the light does not show yet.
        changing = 0 < obstacle.openness < 1 and is_open == self._was_open
        self._dial.show(1.0 if obstacle.gave_way else 0.0 if changing else obstacle.countdown)
        if obstacle.openness in (0, 1):
            self._was_open = is_open


class GateView(ObstacleView[Gate]):
    shows_reach = True

    def build(self) -> None:
        obstacle, mesh = self.obstacle, self.new_mesh()
        add_fence(mesh, obstacle.half_width, CORAL)
        fence = mesh.attach(self.node, "fence")
        self.space.stand(fence, 0, obstacle.at)
        self._fence = Sinking(fence, FENCE_HEIGHT + 0.1)
        self._clock = _Clock(self, obstacle.half_width, obstacle.lane)
        self.tall_part, self.tall_at = self._clock.node, obstacle.at - 0.7
        _paint_waiting_place(self, obstacle.half_width, obstacle.lane)

    def move(self, dt: float) -> None:
        # The gate lets the sphere through when it is half open, so by then the fence must be down.
        self._fence.update(min(self.obstacle.openness / 0.55, 1.0), dt, SMOOTHING_S)
        self._clock.update()


class SlidingBridgeView(ObstacleView[SlidingBridge]):
    def build(self) -> None:
        obstacle, mesh = self.obstacle, self.new_mesh()
        add_platform(mesh, obstacle.HALF, obstacle.length, _OPEN)
        mesh.add(moved(arrow() * 0.9, (0, 0, 0.02)), WHITE, lit=False)
        self._platform, self._side = as_floor(mesh.attach(self.node, "platform")), obstacle.platform.side
        reach = self._side + float(np.sign(self._side)) * (obstacle.HALF + 0.3)
        for distance in (obstacle.at + 0.1, obstacle.far - 0.25):  # The platform runs on these beams.
            self.add(box((0, reach), (distance, distance + 0.15), (-0.6, -0.42)), mix(INK, WHITE, 0.3))
        self._clock = _Clock(self, obstacle.HALF + 0.1, 0.0)
        self.tall_part, self.tall_at = self._clock.node, obstacle.at - 0.7
        _paint_waiting_place(self, obstacle.HALF, 0.0)

    def move(self, dt: float) -> None:
        platform = self.obstacle.platform
        self._side += (platform.side - self._side) * easing(dt, SMOOTHING_S)
        self.space.stand(self._platform, self._side, platform.distance)
        self._clock.update()


class FerryView(ObstacleView[Ferry]):
    def build(self) -> None:
        obstacle, mesh = self.obstacle, self.new_mesh()
        half, long = obstacle.HALF, obstacle.BOAT / 2
        self._boat, self._distance = self.node.attach_new_node("boat"), obstacle.boat.distance
        add_platform(mesh, half, obstacle.BOAT, _REST)
        as_floor(mesh.attach(self._boat, "floor"))
        mesh = self.new_mesh()
        for side in SIDES:
            x = side * (half + 0.12)
            mesh.add(box((x - 0.12, x + 0.12), (-long, long), (-0.5, 0.42)), WHITE)
            mesh.add(box((x - 0.15, x + 0.15), (-long, long), (0.42, 0.5)), _REST)
            mesh.add(post(0.06, 1.7, (x, long - 0.1, 0.4), 5), WOOD)
            flag = polygon([(0, -0.3), (0.85 * side, 0), (0, 0.3)][::side])
            mesh.add(moved(upright(flag), (x, long - 0.1, 1.78)), CORAL, lit=False)
            cable = np.array(
                [(x + 0.25 * side, distance, 0.25) for distance in (obstacle.at - 0.1, obstacle.far + 0.1)]
            )
            self.add(rope(cable, 0.05), mix(WOOD, INK, 0.3))
            for end in cable:
                self.add(post(0.15, 1.1, end - (0, 0, 0.75), 6), WOOD)
        mesh.attach(self._boat, "hull")
        self._rest, self._go = self._build_sign("rest", True), self._build_sign("go", False)
        mesh = self.new_mesh()
        add_striped_bar(mesh, half, (0.3, 0.58), 0.2, DANGER[0])
        bar = mesh.attach(self._boat, "bar")
        bar.set_y(long - 0.2)
        self._bar = Sinking(bar, 0.62)
        mesh = self.new_mesh()
        add_striped_bar(mesh, half, (0.0, 0.0), 0.3, DANGER[0])
        self._open_edge = as_paint(mesh.attach(self._boat, "open edge"))
        self._open_edge.set_y(long - 0.3)

    def move(self, dt: float) -> None:
        obstacle = self.obstacle
        self._distance += (obstacle.boat.distance - self._distance) * easing(dt, SMOOTHING_S)
        self.space.stand(self._boat, 0, self._distance)
        arrived = obstacle.done == 1
        self._bar.update(not obstacle.bar.solid, dt)
        set_visible(self._open_edge, not arrived and not obstacle.bar.solid)
        set_visible(self._rest, not arrived)
        set_visible(self._go, arrived)

    def _build_sign(self, name: str, resting: bool) -> Node:
        """Build the picture on the ferry's floor, which asks first for rest and then for rolling on."""
        mesh = MeshBuilder()
        mesh.add(disc(1.25), _REST if resting else LEAF, lit=False)
        mesh.add((waves() if resting else arrow()) * 1.1, WHITE, lit=False)
        return as_paint(mesh.attach(self._boat, name), 1)


def _paint_waiting_place(view: GateView | SlidingBridgeView, half: float, side: float) -> None:
    at = view.obstacle.at
    view.paint(patch((-half, half), (-0.1, 0.1)), _REST, 0, at - 0.8)
    view.paint(waves() * 0.95, _REST, side, at - _WAIT_WAY)
