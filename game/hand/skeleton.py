"""The bones of a right hand, and where a pose puts them.

Positions are in millimetres from the wrist. x points towards the thumb, y out of the back of the hand, and z towards
the fingertips. Angles are in degrees.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from game.hand.pose import HandPose

Floats = NDArray[np.floating]
X, Y, Z = range(3)

# Each digit has a row, thumb first: the position of its base, the lengths of its three bones, and its radius at each
# joint and at the tip. The last bone ends at the centre of the rounded fingertip.
BASES = np.array([(19, -8, 20), (31.5, 0, 88), (10, 2, 92), (-11, 0.5, 88), (-31, -2, 80)])
LENGTHS = np.array([(45, 32, 21), (39, 24, 16), (42, 27, 17), (40, 25, 16), (32, 20, 15)], dtype=float)
RADII = np.array(
    [(19, 13.5, 12, 11), (12, 11, 10, 9.2), (12, 11.2, 10.2, 9.4), (11.5, 10.7, 9.8, 9), (11, 10, 9.1, 8.4)]
)

# The bones are the elbow end of the forearm, its wrist end, the palm, and then three for each digit.
ELBOW, FOREARM, PALM, FIRST_DIGIT_BONE = range(4)
BONE_COUNT = FIRST_DIGIT_BONE + 15

_FAN = np.array([0, 1.3, 0.2, -0.7, -1.8])  # Each finger turns sideways by this multiple of the spread.
_CUPPING = np.array([0, 0, 0, 7, 18])  # The palm hollows by these angles as the thumb comes across.
# The thumb has a fixed angle to the fingers and a fixed twist. Opposition swings it across the palm.
_THUMB_ANGLE, _THUMB_TWIST, _THUMB_SWING, _THUMB_SWING_RANGE = 48, -60, 0, -124

# Rodrigues' formula for a rotation is I + sin(a) K + (1 - cos(a)) K², where K is the axis's cross-product matrix.
_CROSS = np.array([np.cross(np.eye(3), axis) for axis in np.eye(3)])
_CROSS_SQUARED = _CROSS @ _CROSS
_IDENTITY = np.eye(3)


def rotation(axis: int | NDArray[np.intp], degrees: ArrayLike) -> Floats:
    """Return matrices that turn column vectors about X, Y or Z. Axes and angles broadcast."""
    angle = np.radians(np.asarray(degrees, dtype=float))[..., None, None]
    turned: Floats = _IDENTITY + np.sin(angle) * _CROSS[axis] + (1 - np.cos(angle)) * _CROSS_SQUARED[axis]
    return turned


# Each hinge has an axis. Hinge 0 turns the forearm, 1 and 2 bend the wrist, 3-7 cup the palm, 8-12 spread the digits,
# 13 twists the thumb, and 14-28 bend the digits' joints.
_AXES = np.array([Z, X, Y] + [Z] * 5 + [Y] * 5 + [Z] + [X] * 15)
# Each bone starts at this offset in its parent's frame.
_OFFSETS = np.tile(np.eye(4), (BONE_COUNT, 1, 1))
_OFFSETS[FIRST_DIGIT_BONE::3, :3, 3] = BASES
_OFFSETS[FIRST_DIGIT_BONE + 1 :: 3, Z, 3] = LENGTHS[:, 0]
_OFFSETS[FIRST_DIGIT_BONE + 2 :: 3, Z, 3] = LENGTHS[:, 1]


def joint_angles(pose: HandPose) -> Floats:
    """Return the pose as one angle for each hinge in `_AXES`."""
    angles = np.empty(len(_AXES))
    angles[:3] = -pose.forearm_rotation, pose.wrist_flexion, pose.wrist_deviation
    angles[3:8] = _CUPPING * pose.opposition
    angles[8:13] = _FAN * pose.spread
    angles[[3, 8, 13]] = _THUMB_SWING + _THUMB_SWING_RANGE * pose.opposition, _THUMB_ANGLE, _THUMB_TWIST
    angles[14:] = pose.joints
    return angles


def bone_frames(angles: Floats, resting: Floats) -> Floats:
    """Return two 4x4 frames for each bone, with the shape (2, bones, 4, 4).

    The first is the bone itself. In the second, its joint is turned only half as far from `resting`. Skin at a joint
    follows this halfway frame, which keeps a bent knuckle round.
    """
    turns = rotation(_AXES, np.array([angles, (angles + resting) / 2]))
    frames = np.array([_OFFSETS, _OFFSETS])
    frames[:, FOREARM, :3, :3] = turns[:, 0]
    frames[:, PALM, :3, :3] = turns[:, 1] @ turns[:, 2]
    aims = turns[:, 3:8] @ turns[:, 8:13]
    aims[:, 0] = aims[:, 0] @ turns[:, 13]
    digits = frames[:, FIRST_DIGIT_BONE:]
    digits[..., :3, :3] = turns[:, 14:]
    digits[:, ::3, :3, :3] = aims @ turns[:, 14::3]

    frames[:, PALM] = frames[0, FOREARM] @ frames[:, PALM]
    digits[:, ::3] = frames[0, PALM] @ digits[:, ::3]
    digits[:, 1::3] = digits[0, ::3] @ digits[:, 1::3]
    digits[:, 2::3] = digits[0, 1::3] @ digits[:, 2::3]
    return frames


def digit_points(pose: HandPose) -> Floats:
    """Return each digit's three joints and the centre of its tip, with the shape (5, 4, 3)."""
    angles = joint_angles(pose)
    bones = bone_frames(angles, angles)[0, FIRST_DIGIT_BONE:].reshape(5, 3, 4, 4)
    tips = bones[:, 2, :3, 3] + bones[:, 2, :3, Z] * LENGTHS[:, 2:]
    return np.concatenate([bones[:, :, :3, 3], tips[:, None]], axis=1)
