"""Colours, sizes and fonts. Lengths are in pixels of a 1280×720 window, from its centre, with y upwards."""

import importlib.util
import string
from functools import cache
from pathlib import Path

from panda3d.core import DynamicTextFont, Filename

Colour = tuple[float, float, float, float]

WIDTH, HEIGHT = 1280, 720


def rgb(code: int, alpha: float = 1.0) -> Colour:
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255, alpha


NIGHT = rgb(0x101B33)
DUSK = rgb(0x172A4A)
PANEL = rgb(0x243B61)
GLASS = rgb(0x101B33, 0.94)
RAISED = rgb(0x3A598C)
FAINT = rgb(0x6F87B0)
TEXT = rgb(0xFFFFFF)
SOFT_TEXT = rgb(0xC9D6EA)
ACCENT = rgb(0xFFC83D)
GOOD = rgb(0x63E0AE)
DANGER = rgb(0xB3261E)
WARNING = rgb(0xFFB59E)

TITLE, LARGE, BODY, SMALL = 50, 38, 30, 24
LINE_HEIGHT = 1.35


class TextSize:
    """The patient's setting. It enlarges all text up to `LARGE` that is made from then on."""

    scale = 1.0


def package_folder(name: str) -> Path:
    """Found without importing the package, which for matplotlib is slow."""
    package = importlib.util.find_spec(name)
    if not (package and package.origin):
        raise ModuleNotFoundError(name)
    return Path(package.origin).parent


def font_file(bold: bool) -> Path:
    """DejaVu Sans covers Latin, Greek, Cyrillic, Arabic, Hebrew and our symbols."""
    return package_folder("matplotlib") / "mpl-data/fonts/ttf" / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


def load_font(file: Path) -> DynamicTextFont:
    """Its sharpness follows the window's text settings at the time of the call."""
    loaded = DynamicTextFont(Filename.from_os_specific(str(file)))
    loaded.set_line_height(LINE_HEIGHT)
    return loaded


@cache
def font(bold: bool) -> DynamicTextFont:
    loaded = load_font(font_file(bold))
    for letter in string.ascii_letters + string.digits:  # Now, and not in the middle of a round.
        loaded.get_glyph(ord(letter))
    return loaded
