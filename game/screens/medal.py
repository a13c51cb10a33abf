"""Draws a round's rating as a medal. It has one, two or three dots, so that its colour need not be seen."""

from panda3d.core import NodePath

from game.ui import theme
from game.ui.shapes import arc, disc, polygon
from game.ui.theme import rgb

# Each metal has the colours of its rim and of its face.
_METALS = {1: (rgb(0x9C5A28), rgb(0xDB9257)), 2: (rgb(0x93A1B8), rgb(0xEDF2FA)), 3: (rgb(0xD99A12), rgb(0xFFD84D))}
_DOTS = {1: ((0.0, 0.0),), 2: ((-0.27, 0.0), (0.27, 0.0)), 3: ((-0.29, -0.18), (0.29, -0.18), (0.0, 0.32))}
_RIBBONS = rgb(0x4A9DF8), rgb(0xF4605A)


def medal(parent: NodePath, x: float, y: float, radius: float, rating: int) -> None:
    """Attach the medal for a rating from 1 to 3, or for 0 the empty place of one. Its ribbon rises above it."""
    if not rating:
        arc(parent, 0.9 * radius, 0.12 * radius, 1, theme.FAINT).set_pos(x, 0, y)
        return
    for side, colour in zip((-1, 1), _RIBBONS, strict=True):
        corners = ((-0.25, 0.6), (0.4, 0.6), (0.9, 1.5), (0.25, 1.5))[::side]
        polygon(parent, [(x + side * across * radius, y + up * radius) for across, up in corners], colour)
    rim, face = _METALS[rating]
    disc(parent, x, y, radius, rim)
    disc(parent, x, y, 0.82 * radius, face)
    for across, up in _DOTS[rating]:
        disc(parent, x + across * radius, y + up * radius, 0.19 * radius, theme.NIGHT)
