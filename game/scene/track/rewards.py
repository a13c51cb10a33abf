"""Stars and checkpoints."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from panda3d.core import NodePath

from game.rules.centre_line import CentreLine
from game.scene.geometry.easing import easing, smoothstep
from game.scene.geometry.mesh import MeshBuilder, Node, ball, disc, moved, polygon, post, set_visible, turned, upright
from game.scene.geometry.symbols import star
from game.scene.palette import GOLD, WHITE, rgb
from game.scene.track.deck import PAINT_HEIGHT
from game.scene.track.parts import ScenePart

StarState = Literal["waiting", "won", "lost"]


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
    """A star that flies up when it is won, or shrinks away in place when it is lost."""

    def __init__(self, node: Node, distance: float, shape: Node, state: Callable[[], StarState]) -> None:
        """Show `shape`, from `build_star`, at `node`, which is `distance` along the track."""
        super().__init__(node, distance, distance)
        self._state, self._gone = state, 0.0
        self._body = self.node.attach_new_node("body")
        shape.instance_to(self._body)

    def update(self, dt: float) -> None:
        state = self._state()
        collected = state == "won"
        gone = min(self._gone + dt / 0.7, 1.0) if state != "waiting" else 0.0
        if gone != self._gone:
            self._gone = gone
            set_visible(self._body, gone < 1)
            self._body.set_z(2.0 * collected * (1 - (1 - gone) ** 3))
            self._body.set_scale(max(smoothstep(gone, 1, 0.6 if collected else 0), 0.01))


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
