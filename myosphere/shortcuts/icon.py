"""Draws the icons: the sphere on its hill for the game, and rising bars for the therapist."""

import io
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from myosphere.shortcuts.shortcut import Shortcut
from myosphere_core.files import write_atomically

if TYPE_CHECKING:
    from PIL.Image import Image

_SIDE = 1024  # An icon is drawn with this many pixels a side, and reduced to smooth its edges.
_NIGHT, _GOLD, _TEAL = "#101b33", "#ffc83d", "#0b7479"


def save_icon(shortcut: Shortcut, ending: Literal["png", "ico", "icns"]) -> Path:
    picture, content = _draw(shortcut.takes_plans), io.BytesIO()
    picture.reduce(2 if ending == "icns" else 4).save(content, ending)
    write_atomically(file := shortcut.support_file(ending), content.getvalue())
    return file


def _draw(game: bool) -> "Image":
    from PIL import Image, ImageDraw

    picture = Image.new("RGBA", (_SIDE, _SIDE), "#6fbdf5" if game else _TEAL)
    pen = ImageDraw.Draw(picture)
    if game:
        pen.ellipse((-500, 730, 1700, 2000), "#5cb946")
        for row, left in enumerate((170, 110, 170)):
            pen.rounded_rectangle((left, 360 + 110 * row, 290, 404 + 110 * row), 22, "white")
        x, y, radius = 610, 490, 270
    else:
        for left, top in (200, 680), (425, 570), (650, 460):
            pen.rounded_rectangle((left, top, left + 175, 830), 30, "white")
        x, y, radius = 737, 310, 140
    pen.ellipse((x - radius, y - radius, x + radius, y + radius), _GOLD, _NIGHT, radius // 10)
    shine = 0.66 * radius
    pen.arc((x - shine, y - shine, x + shine, y + shine), 195, 265, "white", radius // 7)
    outline = Image.new("L", picture.size)
    ImageDraw.Draw(outline).rounded_rectangle((50, 50, _SIDE - 50, _SIDE - 50), 200, 255)
    picture.putalpha(outline)
    return picture
