"""The obstacles that need a further gesture. Each has the colour and the symbol of its control."""

from typing import TypeVar

import numpy as np

from game.rules.drive.hand import CONTROL_ACTIONS
from game.rules.drive.obstacles.actions import SMALL, BackSwitch, Gap, Grate, Hurdle, Tunnel
from game.scene.drive.obstacle_views.base import SIDES, ObstacleT, ObstacleView, Sinking, SizedPaint
from game.scene.drive.obstacle_views.props import FENCE_HEIGHT, add_fence, add_platform, add_striped_bar
from game.scene.drive.track_space import as_floor, as_paint, patch
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, Points, box, disc, loft, moved, set_visible, turned
from game.scene.geometry.symbols import arrow, chevron, symbol
from game.scene.palette import ACTION_COLOURS, INK, LEAF, WHITE, Colour, mix

_JumpT = TypeVar("_JumpT", Hurdle, Gap)
_BAR_SPACING = 1.25  # The grate's bars are further apart than the normal sphere is wide.


class _ControlView(ObstacleView[ObstacleT]):
    @property
    def colour(self) -> Colour:
        return ACTION_COLOURS[CONTROL_ACTIONS[self.obstacle.control]]

    @property
    def picture(self) -> Points:
        return symbol(CONTROL_ACTIONS[self.obstacle.control])

    def add_control_signs(self, distance: float) -> None:
        self.add_signs(self.picture, self.colour, distance, self.obstacle.half_width)

    def across(self) -> Points:
        """Return the sides at which to repeat a picture, so that one is near the sphere on any width of track."""
        half = self.obstacle.half_width
        return np.linspace(-half, half, 2 * round(half / 3.5) + 3)[1:-1] * 1.2

    def build_cover(self) -> Node:
        """Build the boards that close a hole once the obstacle has given way. They start hidden."""
        obstacle, mesh = self.obstacle, self.new_mesh()
        add_platform(mesh, obstacle.half_width, obstacle.length, LEAF)
        cover = as_floor(mesh.attach(self.node, "cover"))
        self.space.stand(cover, 0, (obstacle.at + obstacle.far) / 2)
        cover.hide()
        return cover


class _JumpView(_ControlView[_JumpT]):
    def build(self) -> None:
        self.add_control_signs(self.obstacle.at)
        self._zone = SizedPaint(self.node, "take-off zone", self._draw_zone)

    def move(self, dt: float) -> None:
        self._zone.show(self.obstacle.demands.take_off)
        set_visible(self._zone.node, not self.obstacle.gave_way)

    def _draw_zone(self, mesh: MeshBuilder, length: float) -> None:
        at, deck = self.obstacle.at, self.obstacle.decks[0]
        for near, far, tint in ((at - length, at - length + 0.2, 0.0), (at - length + 0.2, at - 0.3, 0.6)):
            rows = [[(side, along, 0) for side in deck.edges_at(along)] for along in np.linspace(near, far, 4)]
            mesh.add(self.space.bend(loft(rows)), mix(self.colour, WHITE, tint), lit=False)
        for side in self.across():
            picture = moved(self.picture * (0.85, min(0.38 * length, 1.1), 1), (side, at - length / 2 - 0.1, 0))
            mesh.add(self.space.bend(picture), self.colour, lit=False)


class HurdleView(_JumpView[Hurdle]):
    def build(self) -> None:
        super().build()
        obstacle, mesh = self.obstacle, self.new_mesh()
        add_striped_bar(mesh, obstacle.half_width, (0.22, obstacle.HEIGHT), obstacle.length, self.colour)
        for side in np.linspace(0.15 - obstacle.half_width, obstacle.half_width - 0.15, 4):
            mesh.add(box((side - 0.09, side + 0.09), (0.02, obstacle.length), (0, 0.24)), INK)
        hurdle = mesh.attach(self.node, "bar")
        self.space.stand(hurdle, 0, obstacle.at)
        self._hurdle = Sinking(hurdle, obstacle.HEIGHT + 0.05)

    def move(self, dt: float) -> None:
        super().move(dt)
        self._hurdle.update(not self.obstacle.hurdle.solid, dt)


class GapView(_JumpView[Gap]):
    def build(self) -> None:
        super().build()
        self._cover = self.build_cover()

    def move(self, dt: float) -> None:
        super().move(dt)
        set_visible(self._cover, self.obstacle.gave_way)


class _SizeView(_ControlView[ObstacleT]):
    def build(self) -> None:
        self.add_control_signs(self.obstacle.at - 0.1)
        for side in self.across():
            self.paint(disc(0.95), self.colour, side, self.obstacle.at - 1.6)
            self.paint(self.picture * 0.8, WHITE, side, self.obstacle.at - 1.6)


class TunnelView(_SizeView[Tunnel]):
    """A low roof of open ribs, between which the small sphere stays in sight."""

    def build(self) -> None:
        super().build()
        obstacle, mesh = self.obstacle, self.new_mesh()
        half, low = obstacle.half_width, 2 * SMALL + 0.06
        for index, near in enumerate(np.linspace(0, obstacle.length - 0.25, 4)):
            colour = mix(self.colour, WHITE, 0.1 * bool(index))
            mesh.add(box((-half, half), (near, near + 0.25), (low, low + (0.14 if index else 0.42))), colour)
        for side in SIDES:
            mesh.add(box((side * half, side * (half + 0.3)), (0, obstacle.length), (0, low + 0.45)), self.colour)
        for side in np.linspace(0.6 - half, half - 0.6, round(1.3 * half)):
            tooth = np.array(
                [[(side - 0.24, -0.03, low + 0.35), (side, -0.03, low + 0.05), (side + 0.24, -0.03, low + 0.35)]]
            )
            mesh.add(tooth, WHITE, lit=False)
        roof = mesh.attach(self.node, "roof")
        self.space.stand(roof, 0, obstacle.at)
        self._roof = Sinking(roof, low + 0.5)
        mesh = MeshBuilder()
        shade = patch((-half, half), (obstacle.at, obstacle.far))
        mesh.add(self.space.bend(shade), mix(self.colour, WHITE, 0.62), lit=False)
        self._shade = as_paint(mesh.attach(self.node, "shade"))

    def move(self, dt: float) -> None:
        self._roof.update(self.obstacle.gave_way, dt)
        set_visible(self._shade, not self.obstacle.gave_way)


class GrateView(_SizeView[Grate]):
    def build(self) -> None:
        super().build()
        obstacle, half = self.obstacle, self.obstacle.half_width
        for side in np.linspace(-half, half, round(2 * half / _BAR_SPACING) + 1):
            self.add(box((side - 0.11, side + 0.11), (obstacle.at, obstacle.far), (-0.3, -0.03)), self.colour)
        self._cover = self.build_cover()

    def move(self, dt: float) -> None:
        set_visible(self._cover, self.obstacle.gave_way)


class BackSwitchView(_ControlView[BackSwitch]):
    """Arrows lead to a plate before the gate. Once the sphere has been there, they point back to the risen star."""

    def build(self) -> None:
        obstacle, mesh = self.obstacle, self.new_mesh()
        half, colour = obstacle.half_width, self.colour
        self.add_control_signs(obstacle.far)
        add_fence(mesh, half, colour)
        fence = mesh.attach(self.node, "fence")
        self.space.stand(fence, 0, obstacle.far)
        self._fence = Sinking(fence, FENCE_HEIGHT + 0.1)
        onward, back = MeshBuilder(), MeshBuilder()
        plate = self.space.bend(patch((-half, half), (obstacle.far - 2, obstacle.far)))
        onward.add(plate, mix(colour, WHITE, 0.65), lit=False)
        back.add(self.space.bend(patch((-half, half), (obstacle.at + 0.3, obstacle.at + 0.5))), colour, lit=False)
        for side in self.across():
            onward.add(self.space.bend(moved(self.picture, (side, obstacle.far - 1, 0))), colour, lit=False)
            onward.add(self.space.bend(moved(chevron() * 0.7, (side, obstacle.far - 2.7, 0))), colour, lit=False)
            pointer = moved(turned(arrow(), 180) * (1.1, 1.5, 1), (side, obstacle.at + 2.2, 0))
            back.add(self.space.bend(pointer), mix(colour, WHITE, 0.35), lit=False)
        self._onward = as_paint(onward.attach(self.node, "onward"), 1)
        self._back = as_paint(back.attach(self.node, "backward"), 1)

    def move(self, dt: float) -> None:
        obstacle, shut = self.obstacle, self.obstacle.gate.solid
        self._fence.update(not shut, dt)
        self.star.risen += (obstacle.armed - self.star.risen) * easing(dt, 0.2)
        set_visible(self._onward, shut and not obstacle.armed)
        set_visible(self._back, shut and obstacle.armed)
