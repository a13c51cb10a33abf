"""The small pictures of a round: the symbol of each action and control, and one for each kind of advice.

They are painted once, large, and scaled down into textures, which gives them smooth edges on any renderer.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache

from panda3d.core import NodePath, Texture
from PIL import Image, ImageDraw

from game.hand.picture import attach_square, texture_of
from game.scene.geometry import symbols
from game.scene.geometry.mesh import Points, turned
from game.scene.palette import ACTION_COLOURS
from game.ui import theme
from myosphere_core.actions import ACTIONS

_PAINTED, _PIXELS = 512, 128
_WHITE, _GOLD, _GREY, _RED, _GREEN = theme.TEXT, theme.ACCENT, theme.FAINT, theme.DANGER, theme.rgb(0x14A06A)
_STEERING = theme.rgb(0x3F6FB5)

Point = tuple[float, float]


class Pictogram:
    """Shows one of `PICTOGRAMS` at a time, or nothing if the name is empty, in a square centred on (x, y)."""

    def __init__(self, parent: NodePath, x: float, y: float, size: float, name: str = "") -> None:
        self.node = attach_square(parent, x, y, size)
        self.name = "\0"
        self.show(name)

    def show(self, name: str) -> None:
        if name != self.name:
            self.name = name
            self.node.show() if name else self.node.hide()
            if name:
                self.node.set_texture(_texture(name), 1)


class _Pen:
    """Paints in a square that runs from -1 to 1, with y upwards."""

    def __init__(self) -> None:
        self.image = Image.new("RGBA", (_PAINTED, _PAINTED))
        self._draw = ImageDraw.Draw(self.image)

    def fill(self, outline: Sequence[Point], colour: Sequence[float]) -> None:
        pixels = [((1 + x) * _PAINTED / 2, (1 - y) * _PAINTED / 2) for x, y in outline]
        self._draw.polygon(pixels, tuple(round(255 * part) for part in colour))

    def disc(self, x: float, y: float, radius: float, colour: Sequence[float]) -> None:
        turns = (step * math.tau / 64 for step in range(64))
        self.fill([(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns], colour)

    def line(self, start: Point, end: Point, width: float, colour: Sequence[float]) -> None:
        (x0, y0), (x1, y1) = start, end
        reach = width / 2 / math.dist(start, end)
        x, y = (y0 - y1) * reach, (x1 - x0) * reach
        self.fill([(x0 + x, y0 + y), (x1 + x, y1 + y), (x1 - x, y1 - y), (x0 - x, y0 - y)], colour)
        for point in (start, end):
            self.disc(*point, width / 2, colour)

    def shape(self, triangles: Points, size: float, colour: Sequence[float], x: float = 0, y: float = 0) -> None:
        for corners in (triangles[..., :2] * size + (x, y)).tolist():
            self.fill(corners, colour)

    def badge(self, colour: Sequence[float]) -> None:
        self.disc(0, 0, 0.98, _WHITE)
        self.disc(0, 0, 0.86, colour)


def _badge(picture: Points, colour: Sequence[float]) -> Callable[[_Pen], None]:
    """Return the painter of a sign that looks like those beside the track."""

    def paint(pen: _Pen) -> None:
        pen.badge(colour)
        pen.shape(picture, 0.75, _WHITE)

    return paint


def _cross(pen: _Pen) -> None:
    pen.badge(_RED)
    for side in (-0.36, 0.36):
        pen.line((side, 0.36), (-side, -0.36), 0.24, _WHITE)


def _pick_up(pen: _Pen) -> None:
    pen.badge(ACTION_COLOURS["accelerate"])
    pen.shape(symbols.arrow(), 0.46, _WHITE, 0, 0.36)
    pen.disc(0, -0.36, 0.3, _WHITE)


def _drop(pen: _Pen) -> None:
    pen.badge(ACTION_COLOURS["grow"])
    pen.shape(turned(symbols.arrow(), 180), 0.5, _WHITE, 0, 0.3)
    pen.fill([(-0.5, -0.2), (0.5, -0.2), (0.34, -0.64), (-0.34, -0.64)], _WHITE)


def _clock(pen: _Pen) -> None:
    pen.line((-0.22, 0.88), (0.22, 0.88), 0.2, _GOLD)
    pen.disc(0, -0.1, 0.86, _GOLD)
    pen.disc(0, -0.1, 0.7, _WHITE)
    for end in ((0, 0.4), (0.34, -0.3)):
        pen.line((0, -0.1), end, 0.14, theme.NIGHT)


def _hourglass(pen: _Pen) -> None:
    for way in (-1, 1):
        pen.fill(
            [(-0.55, 0.8 * way), (0.55, 0.8 * way), (0.5, 0.45 * way), (0, -0.1 * way), (-0.5, 0.45 * way)], _WHITE
        )
        pen.line((-0.62, 0.85 * way), (0.62, 0.85 * way), 0.18, _GOLD)
    pen.fill([(-0.3, 0.42), (0.3, 0.42), (0, 0.06)], theme.NIGHT)
    pen.fill([(-0.38, -0.7), (0.38, -0.7), (0, -0.36)], theme.NIGHT)


def _effort(lit: int, arrow_turn: float) -> Callable[[_Pen], None]:
    """Return the painter of three rising bars, of which `lit` are bright, under an arrow."""

    def paint(pen: _Pen) -> None:
        for index, top in enumerate((-0.55, -0.05, 0.7)):
            x = 0.62 * (index - 1)
            pen.line((x, -0.74), (x, top), 0.44, theme.GOOD if index < lit else _GREY)
        pen.shape(turned(symbols.arrow(), arrow_turn), 0.62, _GOLD, -0.52, 0.46)

    return paint


def _bolt(pen: _Pen) -> None:
    pen.fill([(0.3, 0.98), (-0.62, -0.16), (-0.08, -0.16), (-0.3, -0.98), (0.62, 0.2), (0.08, 0.2)], theme.GOOD)


def _longer(pen: _Pen) -> None:
    pen.line((-0.76, -0.45), (0.76, -0.45), 0.42, _GREY)
    pen.line((-0.76, -0.45), (-0.1, -0.45), 0.42, theme.GOOD)
    pen.line((-0.8, 0.35), (0.3, 0.35), 0.3, _GOLD)
    pen.fill([(0.3, 0.8), (0.3, -0.1), (0.96, 0.35)], _GOLD)


def _aim(pen: _Pen) -> None:
    pen.shape(symbols.star(), 0.52, _GOLD, 0.46, 0.44)
    pen.shape(turned(symbols.arrow(), -45), 0.4, _WHITE, -0.14, -0.14)
    pen.disc(-0.66, -0.66, 0.3, _WHITE)


def _bump(pen: _Pen) -> None:
    pen.fill([(0.45, -0.9), (0.9, -0.9), (0.9, 0.9), (0.45, 0.9)], _GREY)
    pen.disc(-0.08, -0.36, 0.5, _WHITE)
    for start, end in (((0.26, 0.34), (0.2, 0.78)), ((0, 0.34), (-0.3, 0.68)), ((-0.7, -0.36), (-0.92, -0.36))):
        pen.line(start, end, 0.13, _GOLD)


def _fall(pen: _Pen) -> None:
    pen.line((-0.85, 0.4), (-0.1, 0.4), 0.24, _GREY)
    pen.disc(0.48, 0.42, 0.38, _WHITE)
    pen.shape(turned(symbols.arrow(), 180), 0.56, _GOLD, 0.48, -0.5)


def _shine(pen: _Pen) -> None:
    pen.disc(0, 0, 0.46, _GOLD)
    for ray in range(8):
        x, y = math.cos(ray * math.tau / 8), math.sin(ray * math.tau / 8)
        pen.line((0.66 * x, 0.66 * y), (0.88 * x, 0.88 * y), 0.17, _GOLD)


PICTOGRAMS: dict[str, Callable[[_Pen], None]] = {
    **{action or "rest": _badge(symbols.symbol(action), ACTION_COLOURS[action]) for action in (*ACTIONS, None)},
    "left": _badge(turned(symbols.arrow(), 90), _STEERING),
    "right": _badge(turned(symbols.arrow(), -90), _STEERING),
    "close": _pick_up,
    "open": _drop,
    "tick": _badge(symbols.tick(), _GREEN),
    "cross": _cross,
    "clock": _clock,
    "hourglass": _hourglass,
    "stronger": _effort(3, 0),
    "gentler": _effort(1, 180),
    "strength": _bolt,
    "longer": _longer,
    "aim": _aim,
    "bump": _bump,
    "fall": _fall,
    "shine": _shine,
}


@cache
def _texture(name: str) -> Texture:
    PICTOGRAMS[name](pen := _Pen())
    return texture_of(pen.image.reduce(_PAINTED // _PIXELS))
