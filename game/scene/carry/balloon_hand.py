"""The hand that hangs from a balloon. Its fingers mirror the patient's."""

import numpy as np

from game.scene.carry.dial import Dial
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, Points, ball, hoop, lathe, moved, post
from game.scene.palette import CORAL, GOLD, INK, WHITE, rgb

TOP = 5.0
"""The balloon's top is this far above the middle of the sphere in the hand."""

_GLOVE, _CUFF = rgb(0xFFFFFF), rgb(0x1F7FE8)
_BALLOON_HEIGHT, _OUTLINE = 3.5, 0.045
_FINGER_HEADINGS = (190, -40, -4, 36)  # The thumb comes first. The sphere's face shows between it and the fingers.
_BONES = (0.72, 0.6)
# For each closure (spread, relaxed, touching the sphere, squeezing it), these are the degrees by which a finger's first
# bone points outwards, and by which its second bends back in.
_CLOSURES, _OUTWARDS, _BENDS = (-1, 0, 1, 2), (76, 52, 29, 15), (12, 36, 52, 46)


def _bone(radius: float, length: float) -> Points:
    """Return a rounded rod that hangs down from the origin."""
    ends = [(0, -length - radius), (0.72 * radius, -length - 0.7 * radius), (radius, -length)]
    return lathe([*ends, (1.08 * radius, 0), (0.75 * radius, 0.75 * radius), (0, radius)], 8)


def _add_glove(mesh: MeshBuilder, shape: Points, larger: Points) -> None:
    """Add a white shape, and a `larger` copy turned inside out, which outlines it against any background."""
    mesh.add(shape, _GLOVE)
    mesh.add(larger[:, ::-1], INK, lit=False)


class BalloonHand:
    """`node` is at the middle of the sphere that the hand would hold."""

    def __init__(self, parent: Node) -> None:
        self.node = parent.attach_new_node("hand")
        self.closure = 0.0
        """How far the fingers are closed: -1 is spread, 0 relaxed, 1 touching the sphere and 2 squeezing it."""
        mesh = MeshBuilder()
        palm, size = ball(1, sides=12), np.array([0.62, 0.52, 0.4])
        _add_glove(mesh, moved(palm * size, (0, 0, 0.98)), moved(palm * (size + _OUTLINE), (0, 0, 0.98)))
        mesh.add(post(0.33, 0.4, (0, 0, 1.15), 12), _GLOVE)
        mesh.add(lathe([(0.33, 1.42), (0.46, 1.42), (0.46, 1.78), (0, 1.78)], 12), _CUFF)
        mesh.add(moved(hoop(0.44, 0.07, 12), (0, 0, 1.44)), WHITE)
        mesh.add(post(0.06, 0.3, (0, 0, 1.75), 5), INK)
        profile = [(0.3, 1.95), (0.95, 2.45), (1.42, 3.05), (1.55, 3.6), (1.38, 4.25), (0.85, 4.78), (0, TOP)]
        envelope = lathe(profile, 16) * (1, 0.6, 1)
        mesh.add(envelope, np.array([CORAL, WHITE, CORAL, GOLD])[np.arange(len(envelope)) // 2 % 4][:, None])
        mesh.attach(self.node, "palm and balloon")
        self.dial = Dial(self.node)
        self.dial.node.set_pos_hpr_scale((0, -1.15, _BALLOON_HEIGHT - 0.15), (0, 0, 0), (1.08, 1, 1.08))
        self._fingers = [
            self._build_finger(heading, 0.18 if index else 0.21) for index, heading in enumerate(_FINGER_HEADINGS)
        ]

    def update(self, dt: float, closure: float) -> None:
        self.closure += (closure - self.closure) * easing(dt, 0.07)
        outwards, bend = (float(np.interp(self.closure, _CLOSURES, angles)) for angles in (_OUTWARDS, _BENDS))
        for first, second in self._fingers:
            first.set_r(-outwards)
            second.set_r(bend)

    def _build_finger(self, heading: float, radius: float) -> tuple[Node, Node]:
        knuckle = self.node.attach_new_node("knuckle")
        knuckle.set_h(heading)
        meshes = MeshBuilder(heading), MeshBuilder(heading)
        for mesh, length, taper in zip(meshes, _BONES, (1.0, 0.92), strict=True):
            _add_glove(mesh, _bone(radius * taper, length), _bone(radius * taper + _OUTLINE, length))
        first = meshes[0].attach(knuckle, "finger")
        first.set_pos(0.44, 0, 0.88)
        second = meshes[1].attach(first, "fingertip")
        second.set_z(-_BONES[0])
        return first, second
