"""What the cards in the column on the patient's side share: their width, their backing and the strength gauge."""

import math

from panda3d.core import NodePath

from game.ui import theme
from game.ui.shapes import box
from game.ui.widgets import Bar

WIDTH = 236
"""With its margin, the column stays within the outer fifth of the window."""
INNER = WIDTH - 20
GAP = 8

_FULL_STRENGTH = 1.5  # This strength fills the gauge.
_GAUGE_HEIGHT = 20


def backing(parent: NodePath, height: float, colour: theme.Colour = theme.NIGHT) -> NodePath:
    """Attach a card's one backing, which hangs down from its parent's origin."""
    return box(parent, 0, -height / 2, WIDTH, height, colour, 16)


def set_shown(node: NodePath, shown: object) -> None:
    node.show() if shown else node.hide()


class StrengthGauge:
    """A bar that shows the strength, with brackets round the part that is wanted.

    It is green only while the hand does what is wanted.
    """

    def __init__(self, parent: NodePath, x: float, y: float, width: float) -> None:
        self.node = parent.attach_new_node("gauge")
        self.node.set_pos(x, 0, y)
        self._width = width
        self._right = Bar(self.node, 0, 0, width, _GAUGE_HEIGHT)
        self._other = Bar(self.node, 0, 0, width, _GAUGE_HEIGHT, theme.SOFT_TEXT)
        self._marks = [self.node.attach_new_node("mark") for _ in range(2)]
        for mark, inwards in zip(self._marks, (1, -1), strict=True):
            box(mark, 0, 0, 5, 34, theme.ACCENT, 2)
            for edge in (-15, 15):
                box(mark, 4 * inwards, edge, 13, 5, theme.ACCENT, 2)

    @property
    def is_green(self) -> bool:
        return not self._right.node.is_hidden()

    def update(self, strength: float, band: tuple[float, float] | None = None, *, right_gesture: bool = True) -> None:
        low, high = band or (0.0, math.inf)
        green = right_gesture and low <= strength <= high
        set_shown(self._right.node, green)
        set_shown(self._other.node, not green)
        (self._right if green else self._other).set(strength / _FULL_STRENGTH)
        for mark, limit in zip(self._marks, (low, high), strict=True):
            set_shown(mark, 0 < limit < math.inf)
            mark.set_x((self._width - _GAUGE_HEIGHT) * (min(limit / _FULL_STRENGTH, 1) - 0.5))
