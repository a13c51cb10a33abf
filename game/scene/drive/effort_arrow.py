"""Shows what the hand is doing, at the sphere: an arrow for the push, and a badge for a special control or for rest."""

import math

from panda3d.core import LVector3

from game.rules.drive.hand import CONTROL_ACTIONS, Control
from game.rules.drive.motion import direction_of
from game.rules.drive.parts import DriveSphere
from game.rules.drive.round import DriveRound
from game.scene.drive.shine_ring import LOW_SHINE, OUTER
from game.scene.drive.track_space import TrackSpace, patch
from game.scene.effects.signs import build_badge, keep_in_front
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, Points, polygon, set_visible
from game.scene.geometry.symbols import symbol
from game.scene.palette import ACTION_COLOURS, INK, LEAF, WHITE, Colour, mix, rgb

_SHORTEST, _PER_EFFORT = 0.55, 1.7  # The arrow is this many metres long, and grows by this much for an effort of 1.
_MOST_EFFORT = 1.6
_HEAD, _HALF, _OUTLINE = 0.6, 0.15, 0.06
_TOO_STRONG, _ZONE = rgb(0xE23B32), rgb(0x6BE896)
_SPECIAL: tuple[Control, ...] = ("jump", "shrink", "grow", "back")


def arrow_length(effort: float) -> float:
    return _SHORTEST + _PER_EFFORT * min(effort, _MOST_EFFORT)


class EffortArrow:
    """An arrow on the deck that points where the gesture pushes, and grows with its effort.

    Where an effort is wanted, a green zone between two bars shows where the arrow's tip belongs.
    """

    def __init__(self, parent: Node, space: TrackSpace) -> None:
        self._space = space
        self._foot = parent.attach_new_node("effort")
        self._pointer = self._foot.attach_new_node("pointer")
        self._tail = self._pointer.attach_new_node("tail")
        self._band = self._tail.attach_new_node("band")
        self._zone = _paint(self._band, "zone", patch((-0.55, 0.55), (0, 1)), _ZONE, 9, 0.6)
        self._low, self._high = (
            _paint(self._band, name, patch((-0.7, 0.7), span), mix(LEAF, INK, 0.35), 10)
            for name, span in (("least", (-0.16, 0)), ("most", (0, 0.16)))
        )
        self._shaft, self._head = self._tail.attach_new_node("shaft"), self._tail.attach_new_node("tip")
        self._fills = []
        for layer, rim in ((11, _OUTLINE), (12, 0.0)):
            wing, back = 0.42 + 2.2 * rim, -_HEAD - rim
            head = _paint(self._head, "head", polygon([(-wing, back), (wing, back), (0, 1.8 * rim)]), WHITE, layer)
            shaft = _paint(self._shaft, "shaft", patch((-_HALF - rim, _HALF + rim), (0, 1)), WHITE, layer)
            self._fills = [head, shaft]
        self._angle = self._length = 0.0

    def update(self, round: DriveRound, sphere: DriveSphere, dt: float) -> None:
        control, band = round.control, round.aim.band
        across, along = direction_of(control, round.hand)
        # Without the arrow, the zone would look like a place to roll to, so the two come and go together.
        shown = bool(across or along) and not round.falling and sphere.distance < round.course.length
        set_visible(self._foot, shown)
        if not shown:
            self._length = 0.0
            return
        angle = math.degrees(math.atan2(-across, along))
        self._angle += (angle - self._angle) * (easing(dt, 0.06) if self._length > _SHORTEST else 1.0)
        self._length += (arrow_length(round.strength) - self._length) * easing(dt, 0.06)
        self._space.lay(self._foot, sphere.side, sphere.distance)
        self._pointer.set_h(self._angle)
        # The sphere and its ring hide the deck just beyond them.
        self._tail.set_y(max(sphere.radius, 0.4) * (OUTER + 1.75 * max(math.cos(math.radians(self._angle)), 0.0) ** 2))
        self._head.set_y(self._length)
        self._shaft.set_sy(max(self._length - _HEAD + 0.02, 0.01))
        colour = ACTION_COLOURS[CONTROL_ACTIONS[control or "go"]]
        set_visible(self._band, band is not None)
        if band:
            low, high = band
            self._show_band(low, high)
            colour = _TOO_STRONG if round.strength > high else LEAF if round.strength >= low else colour
        for fill in self._fills:
            fill.set_color_scale(*colour, 1)

    def _show_band(self, low: float, high: float) -> None:
        near, far = arrow_length(low), arrow_length(high)
        self._zone.set_y(near)
        self._zone.set_sy(max(far - near, 0.01))
        for mark, at, wanted in ((self._low, near, low > 0), (self._high, far, math.isfinite(high))):
            mark.set_y(at)
            set_visible(mark, wanted)


class ControlBadge:
    """A badge beside the sphere. It asks for rest when the shine is low, or else names a special control in use."""

    def __init__(self, parent: Node, camera: Node, side: int) -> None:
        self._parent, self._camera, self._side = parent, camera, side
        self._badges: dict[Control | None, Node] = {}
        for control in (*_SPECIAL, None):
            action = CONTROL_ACTIONS[control] if control else None
            self._badges[control] = build_badge(parent, control or "rest", symbol(action), ACTION_COLOURS[action])
            keep_in_front(self._badges[control])
        self._shown: Node | None = None
        self._size = 0.0

    def update(self, round: DriveRound, sphere: DriveSphere, dt: float) -> None:
        wanted = self._badges[round.control] if round.control in _SPECIAL else None
        # It does not ask for rest while letting go would cost the star.
        if not round.shining or (round.shine < LOW_SHINE and not round.aim.keep_going):
            wanted = self._badges[None]
        if round.finished or round.falling:
            wanted = None
        if wanted is not self._shown:
            if self._shown is not None:
                self._shown.hide()
            self._shown, self._size = wanted, 0.1
        if wanted is not None:
            self._size += (0.45 - self._size) * easing(dt, 0.08)
            beside = self._camera.get_quat(self._parent).get_right() * self._side * (OUTER * sphere.radius + 0.75)
            wanted.set_pos(beside + LVector3(*sphere.position))
            wanted.set_scale(self._size)
            wanted.show()


def _paint(parent: Node, name: str, shape: Points, colour: Colour, layer: int, alpha: float = 1.0) -> Node:
    mesh = MeshBuilder()
    mesh.add(shape, colour, lit=False, alpha=alpha)
    node = mesh.attach_transparent(parent, name) if alpha < 1 else mesh.attach(parent, name)
    # It is drawn over all but the sphere, or a crate or the foot of a hill would hide it.
    node.set_bin("fixed", layer - 20)
    node.set_depth_test(False)
    node.set_depth_write(False)
    return node
