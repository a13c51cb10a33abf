"""How each gesture is presented: the viewpoint, and the flat signs beside the hand.

Everything is given for a right arm, in millimetres on the screen from the wrist (x to the right, z up).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from game.hand.shapes import Indices
from game.hand.skeleton import Floats, X, Y, Z, rotation


class Viewpoint(NamedTuple):
    """Three angles in degrees. When all are zero, the palm faces the viewer and the fingers point up."""

    turn: float  # It turns the forearm so that the thumb's side comes to the front.
    tip: float  # It tips the fingers away from the viewer.
    lean: float  # It leans the fingers towards the body's midline.

    def matrix(self) -> Floats:
        lean, tip, turn = rotation(np.array([Y, X, Z]), [-self.lean, -self.tip, -self.turn])
        matrix: Floats = lean @ tip @ turn
        return matrix


class FlatSign(NamedTuple):
    """A flat shape: its rim as (x, z) points, and the triangles that fill it."""

    rim: Floats
    triangles: Indices


@dataclass(frozen=True)
class Presentation:
    """How one gesture is shown. The tips of `marked_digits` are coloured, and `cup` puts a cup in the hand."""

    viewpoint: Viewpoint
    signs: tuple[FlatSign, ...] = ()
    marked_digits: tuple[int, ...] = ()
    cup: bool = False


def _polar(radius: float | Floats, degrees: float | Floats) -> Floats:
    """Return (x, z) points. Angles run from straight up towards the midline, like `Viewpoint.lean`."""
    return np.column_stack([-radius * np.sin(np.radians(degrees)), radius * np.cos(np.radians(degrees))])


def _arrow(radius: float, start: float, end: float, centre: tuple[float, float] = (0, 0)) -> FlatSign:
    """Return an arrow that curves around `centre` from the angle `start` to the angle `end`."""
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
    return FlatSign(rim + centre, np.array(shaft + tip))


def _sparkle(radius: float, centre: tuple[float, float]) -> FlatSign:
    rim = _polar(radius * np.tile([1, 0.36], 4), np.arange(8) * 45.0)
    points = [(i - 1, i, (i + 1) % 8) for i in (2, 4, 6)] + [(7, 0, 1)]
    return FlatSign(rim + centre, np.array([*points, (1, 3, 5), (1, 5, 7)]))


def _dot(radius: float, centre: tuple[float, float]) -> FlatSign:
    rim = _polar(radius, np.arange(16) * 22.5)
    return FlatSign(rim + centre, np.array([(0, i, i + 1) for i in range(1, 15)]))


_RELAXED_VIEWPOINT = Viewpoint(32, 5, 48)
# The first is for following a measured hand, and the second for a gesture that the patient has invented.
FREE_POSE = Presentation(Viewpoint(35, 5, 30))
INVENTED_GESTURE = Presentation(
    _RELAXED_VIEWPOINT, (_sparkle(42, (55, 120)), _sparkle(24, (108, 68)), _sparkle(18, (4, 158)))
)

PRESENTATIONS = {
    "rest": Presentation(_RELAXED_VIEWPOINT),
    "fist": Presentation(Viewpoint(8, -12, 35)),
    "open": Presentation(Viewpoint(5, 5, 35)),
    "flexion": Presentation(Viewpoint(62, 14, 0), (_arrow(135, -32, 40),)),
    "extension": Presentation(Viewpoint(106, 20, 0), (_arrow(162, 34, -32),)),
    "radial": Presentation(Viewpoint(8, 10, 90), (_arrow(120, 112, 48, (-100, 25)),)),
    "ulnar": Presentation(Viewpoint(8, 10, 90), (_arrow(120, 68, 132, (-92, -35)),)),
    "pronation": Presentation(Viewpoint(90, 25, 0), (_arrow(120, -55, 65, (0, 90)),)),
    "supination": Presentation(Viewpoint(90, 25, 0), (_arrow(120, 55, -65, (0, 90)),)),
    "tap": Presentation(Viewpoint(70, 0, 32), (_dot(14, (-130, -35)), _dot(14, (-90, -35))), marked_digits=(0, 2)),
    "victory": Presentation(Viewpoint(5, 0, 30)),
    "grip": Presentation(Viewpoint(38, 8, 72), cup=True),
    "thumb_up": Presentation(Viewpoint(5, -5, 84)),
    "pinch": Presentation(Viewpoint(76, 0, 30), marked_digits=(0, 1)),
    "middle_pinch": Presentation(Viewpoint(36, 0, 34), marked_digits=(0, 2)),
    "ring_pinch": Presentation(Viewpoint(16, 0, 36), marked_digits=(0, 3)),
    "little_pinch": Presentation(Viewpoint(-24, 0, 38), marked_digits=(0, 4)),
}
