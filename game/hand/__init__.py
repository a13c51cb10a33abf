"""The articulated 3D hand that shows which gesture to make."""

from game.hand.model import Hand
from game.hand.pose import HandPose, pose_for
from game.hand.view import HandView

__all__ = ["Hand", "HandPose", "HandView", "pose_for"]
