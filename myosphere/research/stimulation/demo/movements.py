"""The ten movements as poses of the 3D hand, and as trajectories for the simulated one."""

from collections.abc import Sequence

import numpy as np

from game.hand.pose import DIGITS, HandPose, pose_for
from myosphere.research.stimulation import hand
from myosphere.research.ten_movements.trials import GESTURE_OF
from myosphere_core.arrays import Floats

NAMES = {
    "HC": "Closed hand",
    "T-T": "Thumb",
    "I-I": "Index",
    "M-M": "Middle",
    "R-R": "Ring",
    "L-L": "Little",
    "T-I": "Thumb and index",
    "T-M": "Thumb and middle",
    "T-R": "Thumb and ring",
    "T-L": "Thumb and little",
}


def pose_of(movement: str) -> HandPose:
    alone = [float(digit == NAMES[movement].lower()) for digit in DIGITS]
    return pose_for(GESTURE_OF.get(movement, "")) or HandPose.from_curls(alone, opposition=0.4 * alone[0])


def trajectories(movements: Sequence[str]) -> Floats:
    """(time, movement, joint)."""
    return hand.reach(np.array([pose_of(movement).joints for movement in movements]))


def curls(angles: Floats) -> Floats:
    """One value for each digit: its three bends together, as a share of those of a fully bent digit."""
    bent = np.reshape(HandPose.from_curls([1] * len(DIGITS)).joints, (len(DIGITS), 3)).sum(axis=1)
    return np.asarray(angles.reshape(*angles.shape[:-1], len(DIGITS), 3).sum(axis=-1) / bent)
