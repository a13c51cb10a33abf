"""How each gesture is presented: the viewpoint, and the flat signs beside the hand.

All of it is for a right arm, in millimetres on the screen from the wrist (x to the right, z up).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from game.hand.shapes import Indices
from game.hand.skeleton import Floats, X, Y, Z, rotation


class Viewpoint(NamedTuple):
    """Degrees, starting from the palm towards the viewer and the fingers up."""

    turn: float  # about the forearm, bringing the thumb's side to the front
    tip: float  # fingers away from the viewer
    lean: float  # fingers towards the body's midline

    def matrix(self) -> Floats:
        lean, tip, turn = rotation(np.array([Y, X, Z]), [-self.lean, -self.tip, -self.turn])
        matrix: Floats = lean @ tip @ turn
        return matrix


class Sign(NamedTuple):
    """A flat shape: its rim as (x, z) points, and the triangles that fill it."""

    rim: Floats
    triangles: Indices


@dataclass(frozen=True)
class Staging:
    viewpoint: Viewpoint
    signs: tuple[Sign, ...] = ()
    marked_digits: tuple[int, ...] = ()
    cup: bool = False


def _polar(radius: float | Floats, degrees: float | Floats) -> Floats:
    """Angles run from straight up towards the midline, like `Viewpoint.lean`."""
    return np.column_stack([-radius * np.sin(np.radians(degrees)), radius * np.cos(np.radians(degrees))])


def _arrow(radius: float, start: float, end: float, centre: tuple[float, float] = (0, 0)) -> Sign:
    steps, half_width, half_head, head_length = 14, 14, 36, 54
    way = np.sign(end - start)
    neck = end - way * np.degrees(head_length / radius)
    angles = np.linspace(start, neck, steps)
    point = _polar(radius, neck) + _polar(head_length, neck + way * 94)
    head = [_polar(radius + half_head, neck), point, _polar(radius - half_head, neck)]
    rim = np.concatenate([_polar(radius + half_width, angles), *head, _polar(radius - half_width, angles[::-1])])
    last = len(rim) - 1
    shaft = [corners for i in range(steps - 1) for corners in ((i, i + 1, last - i), (i + 1, last - i - 1, last - i))]
    tip = [
        (steps + 1, corner, other)
        for corner, other in ((steps, steps - 1), (steps - 1, steps + 3), (steps + 3, steps + 2))
    ]
    return Sign(rim + centre, np.array(shaft + tip))


def _sparkle(radius: float, centre: tuple[float, float]) -> Sign:
    rim = _polar(radius * np.tile([1, 0.36], 4), np.arange(8) * 45.0)
    points = [(i - 1, i, (i + 1) % 8) for i in (2, 4, 6)] + [(7, 0, 1)]
    return Sign(rim + centre, np.array([*points, (1, 3, 5), (1, 5, 7)]))


def _dot(radius: float, centre: tuple[float, float]) -> Sign:
    rim = _polar(radius, np.arange(16) * 22.5)
    return Sign(rim + centre, np.array([(0, i, i + 1) for i in range(1, 15)]))


_AT_EASE = Viewpoint(42, 8, 42)
FREE_POSE = Staging(Viewpoint(35, 5, 25))
OWN_MOVE = Staging(_AT_EASE, (_sparkle(42, (55, 120)), _sparkle(24, (108, 68)), _sparkle(18, (4, 158))))

STAGINGS = {
    "rest": Staging(_AT_EASE),
    "fist": Staging(Viewpoint(12, -8, 25)),
    "open": Staging(Viewpoint(5, 5, 20)),
    "flexion": Staging(Viewpoint(68, 22, 0), (_arrow(160, -24, 38),)),
    "extension": Staging(Viewpoint(72, 22, 0), (_arrow(160, 24, -38),)),
    "radial": Staging(Viewpoint(12, 18, 90), (_arrow(222, 94, 54),)),
    "ulnar": Staging(Viewpoint(12, 18, 90), (_arrow(222, 88, 128),)),
    "pronation": Staging(Viewpoint(90, 35, 0), (_arrow(110, -55, 65, (0, 85)),)),
    "supination": Staging(Viewpoint(90, 35, 0), (_arrow(110, 55, -65, (0, 85)),)),
    "tap": Staging(Viewpoint(72, 0, 25), (_dot(14, (-135, -10)), _dot(14, (-95, -10))), marked_digits=(0, 2)),
    "victory": Staging(Viewpoint(5, 0, 18)),
    "grip": Staging(Viewpoint(35, 15, 80), cup=True),
    "thumb_up": Staging(Viewpoint(5, -5, 84)),
    "pinch": Staging(Viewpoint(62, 0, 20), marked_digits=(0, 1)),
    "middle_pinch": Staging(Viewpoint(32, 0, 20), marked_digits=(0, 2)),
    "ring_pinch": Staging(Viewpoint(18, 0, 20), marked_digits=(0, 3)),
    "little_pinch": Staging(Viewpoint(-8, 0, 20), marked_digits=(0, 4)),
}
