"""Stars and checkpoints."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from panda3d.core import NodePath

from game.rules.centre_line import CentreLine
from game.scene.effects.signs import keep_in_front
from game.scene.geometry.easing import easing, smoothstep
from game.scene.geometry.mesh import (
    MeshBuilder,
    Node,
    ball,
    disc,
    loft,
    moved,
    polygon,
    post,
    set_visible,
    turned,
    upright,
)
from game.scene.geometry.symbols import dash, star
from game.scene.palette import GOLD, INK, WHITE, mix, rgb
from game.scene.track.deck import PAINT_HEIGHT
from game.scene.track.parts import ScenePart

StarState = Literal["waiting", "won", "lost"]

_FLIGHT_S, _BREAKING_S = 0.7, 1.6  # A star takes this long to fly away, and to break and drop.
_ASH = rgb(0x8D94A3)


def build_star() -> Node:
    """Build a plump star with a dark rim, which shows against the pale deck."""
    mesh, face = MeshBuilder(), star()
    face[:, 0, 2] = 0.42
    facets = np.resize([rgb(0xFFE45C), rgb(0xFFB91F)], (len(face), 3))[:, None]
    for angle in (0, 180):
        mesh.add(turned(upright(face), angle) * 0.36, facets, lit=False)
        mesh.add(turned(upright(star()), angle) * 0.43, rgb(0xA85A0A), lit=False)
    return mesh.attach(NodePath("stars"), "star shape")


class StarView(ScenePart):
    """A star that flies up when it is won. A lost one turns grey, breaks and drops, and leaves a crossed outline."""

    def __init__(self, node: Node, distance: float, shape: Node, state: Callable[[], StarState]) -> None:
        """Show `shape`, from `build_star`, at `node`, which is `distance` along the track."""
        super().__init__(node, distance, distance)
        self._state = state
        self._shown: tuple[StarState, float] = "waiting", 1.0
        self._body = self.node.attach_new_node("body")
        shape.instance_to(self._body)
        self._lost: _LostStar | None = None

    def update(self, dt: float) -> None:
        state, (before, done) = self._state(), self._shown
        done = min(done * (state == before) + dt / (_BREAKING_S if state == "lost" else _FLIGHT_S), 1.0)
        if (state, done) == self._shown:
            return
        self._shown, flown = (state, done), done * (state == "won")
        set_visible(self._body, state != "lost" and flown < 1)
        self._body.set_z(2.0 * (1 - (1 - flown) ** 3))
        self._body.set_scale(max(smoothstep(flown, 1, 0.6), 0.01))
        if state == "lost":
            self._lost = self._lost or _LostStar(self.node)
            self._lost.show(done)
        elif self._lost:
            self._lost.node.hide()


class _LostStar:
    def __init__(self, parent: Node) -> None:
        self.node = parent.attach_new_node("lost star")
        self.node.set_billboard_point_eye()
        self._halves = []
        for triangles in (star()[:5], star()[5:]):
            half = MeshBuilder()
            half.add(upright(triangles) * 0.62, INK, lit=False)
            half.add(moved(upright(triangles) * 0.52, (0, -0.01, 0)), WHITE, lit=False)
            self._halves.append(half.attach(self.node, "half"))
            keep_in_front(self._halves[-1])  # The loss must be seen even if the star hangs behind a door.
        trace, rim = MeshBuilder(), star()[:, 1:]
        trace.add(upright(np.concatenate([loft([edge * 0.34, edge * 0.45]) for edge in rim])), _ASH, lit=False)
        for angle in (45, -45):
            trace.add(moved(upright(turned(dash() * (0.55, 0.3, 1), angle)), (0, -0.02, 0)), INK, lit=False)
        trace.attach(self.node, "trace").set_two_sided(True)

    def show(self, done: float) -> None:
        """Show the breaking at the share `done` of its time. The halves first hang for a moment, to be noticed."""
        self.node.show()
        apart, fallen = smoothstep(done, 0, 0.6), max(done - 0.35, 0) / 0.65
        for side, half in zip((-1, 1), self._halves, strict=True):
            half.set_pos(side * 0.45 * apart, 0, 0.9 * apart - 1.6 * fallen**2)
            half.set_color_scale(*mix(GOLD, _ASH, smoothstep(done, 0.05, 0.35)), 1)
            half.set_r(side * 50 * done)
            half.set_scale(max(smoothstep(done, 1, 0.8), 0.01))
            set_visible(half, done < 1)


class CheckpointView(ScenePart):
    """A ring on the deck, and a flag `x` metres to its right that is hoisted once the sphere has `passed` it."""

    def __init__(
        self, parent: Node, line: CentreLine, distance: float, floor: float, x: float, passed: Callable[[], bool]
    ) -> None:
        super().__init__(line.anchor(parent, "checkpoint", distance, floor), distance, distance)
        self.tall_at = distance + 2.5
        self._passed, self.tall_part = passed, self.node.attach_new_node("mast")
        mesh, cloth, side = MeshBuilder(self.node.get_h()), MeshBuilder(), 1 if x > 0 else -1
        mesh.add(moved(disc(0.85, 0.62), (0, 0, 3 * PAINT_HEIGHT)), GOLD)
        mesh.add(moved(disc(0.4), (0, 0, 3 * PAINT_HEIGHT)), GOLD)
        mesh.attach(self.node, "pad")
        mesh = MeshBuilder(self.node.get_h())
        mesh.add(post(0.05, 2.5, (x, 0, 0), 5), WHITE)
        mesh.add(ball(0.12, (x, 0, 2.55), 6), GOLD)
        mesh.attach(self.tall_part, "pole")
        for near, far, colour in ((0, 0.35, GOLD), (0.35, 0.55, WHITE), (0.55, 1.15, GOLD)):
            wide, narrow = 0.38 * (1 - near / 1.15), 0.38 * (1 - far / 1.15)
            band = polygon([(side * near, wide), (side * far, narrow), (side * far, -narrow), (side * near, -wide)])
            cloth.add(moved(upright(band), (x, 0, 0)), colour, lit=False)
        self._flag = cloth.attach(self.tall_part, "flag")
        self._flag.set_two_sided(True)

    def update(self, dt: float) -> None:
        height = 2.05 if self._passed() else 0.6
        self._flag.set_z(self._flag.get_z() + (height - self._flag.get_z()) * easing(dt, 0.25))
