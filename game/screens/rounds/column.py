"""What the cards in the column on the patient's side share: their width, their backing and the gauges.

A software renderer takes about 0.08 ms for each shape, however small. So parts that never change are joined into one.
"""

import math

from panda3d.core import NodePath

from game.ui import theme
from game.ui.shapes import box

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


class SlimBar:
    """A gauge that fills from the left, in one shape. Its empty track goes to `still`, to be joined with others."""

    def __init__(
        self, parent: NodePath, still: NodePath, x: float, y: float, width: float, height: float, colour: theme.Colour
    ) -> None:
        box(still, x, y, width, height, theme.RAISED, 4)
        self._fill = box(parent, x, y, width, height, colour, 4)
        self._left, self._width = x - width / 2, width
        self.set(0)

    def set(self, share: float, colour: theme.Colour | None = None) -> None:
        share = min(share, 1.0)
        set_shown(self._fill, share > 0)
        self._fill.set_sx(max(share, 0.001))
        self._fill.set_x(self._left + share * self._width / 2)
        if colour:
            self._fill.set_color_scale(colour)


class StrengthGauge:
    """A bar that shows the strength, with brackets round the part that is wanted.

    It is green only while the hand does what is wanted.
    """

    def __init__(self, parent: NodePath, x: float, y: float, width: float) -> None:
        self.node = parent.attach_new_node("gauge")
        self.node.set_pos(x, 0, y)
        self._width = width
        self._bar = SlimBar(self.node, self.node, 0, 0, width, _GAUGE_HEIGHT, theme.GOOD)
        self.is_green = False
        self._marks = [self.node.attach_new_node("mark") for _ in range(2)]
        for mark, inwards in zip(self._marks, (1, -1), strict=True):
            box(mark, 0, 0, 5, 34, theme.ACCENT, 2)
            for edge in (-15, 15):
                box(mark, 4 * inwards, edge, 13, 5, theme.ACCENT, 2)
            mark.flatten_strong()

    def update(self, strength: float, band: tuple[float, float] | None = None, *, right_gesture: bool = True) -> None:
        low, high = band or (0.0, math.inf)
        self.is_green = right_gesture and low <= strength <= high
        self._bar.set(strength / _FULL_STRENGTH, theme.GOOD if self.is_green else theme.SOFT_TEXT)
        for mark, limit in zip(self._marks, (low, high), strict=True):
            set_shown(mark, 0 < limit < math.inf)
            mark.set_x(self._width * (min(limit / _FULL_STRENGTH, 1) - 0.5))
