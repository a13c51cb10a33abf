"""The hand as a 3D model."""

from collections.abc import Sequence

import numpy as np
from panda3d.core import NodePath

from game.hand.body import build_body
from game.hand.drawing import Solid
from game.hand.pose import RELAXED, HandPose
from game.hand.skeleton import Floats

METRES_PER_MILLIMETRE = 0.001
_MARK_COLOUR = np.array([0.1, 0.82, 0.9])


def side_of(arm: str) -> int:
    """The factor on x that turns the sculpted right arm into `arm`."""
    if arm not in ("left", "right"):
        raise ValueError(f'arm must be "left" or "right", not {arm!r}')
    return 1 if arm == "right" else -1


class Hand:
    """A hand and forearm, in metres from the wrist, with the fingers up (+z) and the palm towards -y.

    It carries its own light and ignores the scene's.
    """

    def __init__(self, arm: str) -> None:
        side = side_of(arm)
        self.node = NodePath(f"{arm} hand")
        self._mirror = np.diag([side, 1.0, 1.0])
        self._body = build_body()
        self.solid = Solid(self.node, self._body.mesh, mirrored=side < 0)
        self.solid.node.set_scale(METRES_PER_MILLIMETRE)
        self.set_pose(RELAXED)

    def set_pose(self, pose: HandPose, turn: Floats | None = None) -> None:
        """Takes the pose. `turn` rotates the arm under its light, given as for a right arm."""
        self.pose = pose
        self.points, normals = self._body.posed(pose, self._mirror if turn is None else self._mirror @ turn)
        self.solid.place(self.points, normals)

    def mark_fingertips(self, digits: Sequence[int]) -> None:
        """Colours the tips of these digits (0 is the thumb), from the next `set_pose` on."""
        share = self._body.fingertips[:, list(digits)].sum(axis=1, keepdims=True).clip(0, 1)
        self.solid.paint(self._body.mesh.colours * (1 - share) + _MARK_COLOUR * share)
