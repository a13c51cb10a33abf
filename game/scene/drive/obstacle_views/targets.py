"""The things on open track to stop on, to knock over or to push."""

import numpy as np

from game.rules.drive.obstacles.effort import Crate, Pins, StopPad
from game.rules.drive.parts import Block
from game.scene.drive.obstacle_views.base import SIDES, SMOOTHING_S, ObstacleView, SizedPaint
from game.scene.drive.track_space import as_paint, in_turns, patch
from game.scene.geometry.easing import easing, smoothstep
from game.scene.geometry.mesh import MeshBuilder, Node, box, disc, lathe, moved, polygon, post, set_visible, upright
from game.scene.geometry.symbols import chevron, waves
from game.scene.palette import ACTION_COLOURS, CORAL, INK, WHITE, WOOD, mix, rgb

_REST, _FIRM = ACTION_COLOURS[None], ACTION_COLOURS["accelerate"]
_SPENT = rgb(0xA9AFBD)
# This is a skittle's outline as (radius, height), in shares of its block's. Its fifth band is the red collar.
_SKITTLE = ((0, -0.5), (0.8, -0.5), (1.35, -0.2), (1.0, 0.03), (0.6, 0.15), (0.6, 0.27), (0.85, 0.42), (0, 0.53))


class StopPadView(ObstacleView[StopPad]):
    def build(self) -> None:
        self._pad = SizedPaint(self.node, "pad", self._draw_pad)
        self._lost = False

    def move(self, dt: float) -> None:
        lost = self.obstacle.star.state == "lost"
        if lost != self._lost:
            self._lost = lost
            self._pad.node.set_color(*_SPENT, 1)
        self._pad.show(self.obstacle.demands.pad)

    def _draw_pad(self, mesh: MeshBuilder, radius: float) -> None:
        obstacle = self.obstacle
        layers = (disc(1, 0.9, 32), mix(_REST, INK, 0.4)), (disc(0.9, 0.8, 32), WHITE), (disc(0.8, 0, 32), _REST)
        for shape, colour in (*layers, (waves() * 0.72, WHITE)):
            placed = moved(shape * radius, (obstacle.lane, obstacle.at, 0))
            placed[..., 0] = placed[..., 0].clip(-obstacle.half_width, obstacle.half_width)
            mesh.add(self.space.bend(placed), colour, lit=False)


class PinsView(ObstacleView[Pins]):
    shows_reach = True

    def build(self) -> None:
        obstacle, mesh = self.obstacle, self.new_mesh()
        for way in (4.2, 3.2, 2.2):
            self.paint(chevron() * (1.1, 0.9, 1), _FIRM, obstacle.lane, obstacle.at - way)
        width, _, height = obstacle.blocks[0].size
        shape = lathe(np.array(_SKITTLE) * (width / 2, height), 8)
        mesh.add(shape, in_turns(shape, (INK, CORAL, CORAL, WHITE, WHITE, CORAL, CORAL), 16))
        skittle = mesh.attach(self.node, "skittle")
        skittle.detach_node()
        self._skittles = [(block, skittle.copy_to(self.node)) for block in obstacle.blocks]
        for block, node in self._skittles:
            self.space.stand(node, block.side, block.distance, height / 2)

    def move(self, dt: float) -> None:
        for block, node in self._skittles:
            _follow_pose(node, block, dt)


class CrateView(ObstacleView[Crate]):
    def build(self) -> None:
        obstacle, block = self.obstacle, self.obstacle.crate
        half, deep, high = (size / 2 for size in block.size)
        self._crate = self.node.attach_new_node("crate")
        self.space.stand(self._crate, block.side, block.distance, high)
        mesh, frame = self.new_mesh(), mix(WOOD, INK, 0.3)
        mesh.add(box((-half, half), (-deep, deep), (-high, high)), mix(WOOD, rgb(0xFFC070), 0.55))
        for side in (-half + 0.1, half - 0.1):
            mesh.add(box((side - 0.12, side + 0.12), (-deep - 0.03, deep + 0.03), (-high, high + 0.03)), frame)
        for y, z in ((-deep, high), (deep, high), (-deep, 0.08 - high)):
            mesh.add(box((-half, half), (y - 0.05, y + 0.05), (z - 0.1, z + 0.02)), frame)
        for side in (-0.55, 0.55):
            mesh.add(moved(chevron() * (0.55, 0.7, 1), (side, 0, high + 0.03)), WHITE, lit=False)
            mesh.add(moved(upright(chevron() * (0.5, 0.6, 1)), (side, -deep - 0.03, 0)), WHITE, lit=False)
        self._body = mesh.attach(self._crate, "boards")
        self._mark = self._build_mark(half + 0.15, deep + 0.15, obstacle.far - block.distance)
        self._gone_s, self._side = 0.0, block.side

    def move(self, dt: float) -> None:
        obstacle, block = self.obstacle, self.obstacle.crate
        _follow_pose(self._crate, block, dt)
        # Only the distance counts, so the mark keeps in line with a crate that is pushed aside.
        self._side += (block.side - self._side) * easing(dt, 0.1)
        self.space.stand(self._mark, self._side, obstacle.far)
        if not block.solid:
            self._gone_s += dt
            self._body.set_z(-1.1 * block.size[2] * smoothstep(self._gone_s, 0, 0.4))
            set_visible(self._crate, self._gone_s < 0.4)
            set_visible(self._mark, self._gone_s < 0.4)

    def _build_mark(self, half: float, deep: float, way: float) -> Node:
        """Build the crate's outline where it belongs, with flags, and the dashes that lead there."""
        mesh = MeshBuilder()
        mesh.add(patch((-half - 0.16, half + 0.16), (-deep - 0.2, deep + 0.2)), _FIRM, lit=False)
        mesh.add(patch((-half, half), (-deep, deep)), mix(_FIRM, WHITE, 0.7), lit=False)
        for side in SIDES:
            x, y = 0.55 * side, 0.6 * deep
            mesh.add(polygon([(-x - 0.2, -y), (-x + 0.2, -y), (x + 0.2, y), (x - 0.2, y)]), _FIRM, lit=False)
            for near in np.arange(-way, -deep - 0.4, 0.7):
                mesh.add(moved(patch((-0.08, 0.08), (0, 0.4)), (side * (half + 0.08), near, 0)), _FIRM, lit=False)
        mark, flags = self.node.attach_new_node("mark"), self.new_mesh()
        as_paint(mesh.attach(mark, "outline"), 2)
        for side in SIDES:  # The crate hides the deck just beyond it, but not these flags.
            foot = side * (half + 0.15), 0, 0
            flags.add(post(0.05, 1.6, foot, 4), INK)
            flags.add(
                moved(upright(polygon([(0, 1.05), (0.65 * side, 1.33), (0, 1.6)][::side])), foot), _FIRM, lit=False
            )
        flags.attach(mark, "flags")
        return mark


def _follow_pose(node: Node, block: Block, dt: float) -> None:
    if block.pose:
        (centre, angles), now = block.pose, node.get_pos()
        node.set_pos_hpr(now + (-now + centre) * easing(dt, SMOOTHING_S), angles)
