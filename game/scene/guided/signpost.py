"""The sign that announces the next obstacle, and says when to act."""

import math

from game.rules.centre_line import CentreLine
from game.rules.guided.obstacle_base import Obstacle
from game.scene.effects.signs import keep_in_front
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, Points, disc, polygon, set_visible, turned, upright
from game.scene.geometry.symbols import symbol
from game.scene.palette import ACTION_COLOURS, GOLD, INK, WHITE, Colour, mix
from game.scene.track.deck import EDGE
from myosphere_core.actions import ACTIONS, Action

_READY, _NOW = 0.6, 0.82  # These are the sign's radii before and after it is time to act.
_AHEAD = 2.0  # The sign stays this far ahead of the sphere, or a long hold would push it under the HUD.
_MARKS = 8  # The ring that counts down to "now" has this many marks.
_PULSE, _PULSE_HZ = 0.06, 1.5  # At "now" the sign swells by this share, far too slowly to count as flashing.
_GREY = mix(INK, WHITE, 0.25)


class Signpost:
    """The one sign on the track, beside the next obstacle. Its two looks differ in size, shape and colour.

    For "get ready" it is small, white and grey, and its rim fills as the moment nears. While an old hold is still in
    the way, it has the picture for rest. At "now" it is large and coloured, with golden rays.
    """

    def __init__(self, parent: Node, line: CentreLine, side: int, *, reduced_motion: bool = False) -> None:
        self._line, self._side, self._pulse = line, side, 0.0 if reduced_motion else _PULSE
        self._node = parent.attach_new_node("sign")
        self._node.set_billboard_point_eye()
        keep_in_front(self._node)
        self._node.hide()
        self._faces = {
            (action, now): _now_face(self._node, action) if now else _ready_face(self._node, action)
            for action in (*ACTIONS, None)
            for now in (False, True)
        }
        mark = disc(1.0, 0.78, 5 * _MARKS)[:8]
        self._marks = [
            _flat(self._node, "mark", (turned(mark, 85.5 - (index + 0.8) * 360 / _MARKS), INK))
            for index in range(_MARKS)
        ]
        for node in self._marks:
            node.set_bin("fixed", 1)
        self._shown: Obstacle | None = None
        self._size = self._due_s = self._announced_at = 0.0

    def update(self, obstacle: Obstacle | None, distance: float, dt: float, *, now: bool) -> None:
        wanted = obstacle if obstacle and not obstacle.satisfied and not obstacle.dropping else None
        if wanted is not self._shown and self._size < 0.05:
            self._shown, self._announced_at = wanted, distance
        if not (shown := self._shown):
            return
        if wanted is shown:
            self._show_face(shown, distance, now)
        self._due_s = (self._due_s + dt) * now
        size = 0.0 if wanted is not shown else _NOW if now else _READY
        self._size += (size - self._size) * easing(dt, 0.06 if size == _NOW else 0.12)
        beyond = max(distance + _AHEAD - shown.start, 0.0)
        height = shown.floor + shown.slope * beyond + 2.2
        self._node.set_pos(self._line.point(self._side * (EDGE + 0.5), shown.start + beyond, height))
        self._node.set_scale(max(self._size, 0.01) * (1 + self._pulse * math.sin(math.tau * _PULSE_HZ * self._due_s)))
        set_visible(self._node, self._size > 0.05)

    def _show_face(self, obstacle: Obstacle, distance: float, now: bool) -> None:
        face = None if obstacle.held_over and not now else obstacle.action, now
        for key, node in self._faces.items():
            set_visible(node, key == face)
        # The last mark stays empty, since "now" may still have to wait for the hand to rest.
        share = min((distance - self._announced_at) / max(obstacle.cue - self._announced_at, 0.1), 1.0)
        for index, mark in enumerate(self._marks):
            set_visible(mark, not now and index < share * (_MARKS - 1))


def _ready_face(parent: Node, action: Action | None) -> Node:
    rim, face = disc(1.1, sides=32), disc(1.04, sides=32)
    return _flat(parent, "get ready", (rim, _GREY), (face, WHITE), (symbol(action) * 0.62, _GREY))


def _now_face(parent: Node, action: Action | None) -> Node:
    def rays(reach: float, root: float) -> Points:
        angles = [math.tau * corner / 24 for corner in range(25)]
        radii = [root if corner % 2 else reach for corner in range(25)]
        return polygon([(0, 0), *((r * math.cos(a), r * math.sin(a)) for a, r in zip(angles, radii, strict=True))])

    layers = (rays(1.5, 1.12), INK), (rays(1.38, 1.05), GOLD), (disc(0.96), WHITE), (disc(0.87), ACTION_COLOURS[action])
    return _flat(parent, "now", *layers, (symbol(action) * 0.76, WHITE))


def _flat(parent: Node, name: str, *layers: tuple[Points, Colour]) -> Node:
    """Attach flat shapes that stand upright, each drawn over the one before."""
    mesh = MeshBuilder()
    for shape, colour in layers:
        mesh.add(upright(shape), colour, lit=False)
    return mesh.attach(parent, name)
