"""Turns text in any script into what Panda3D can draw, without using the system's fonts."""

import unicodedata
from collections.abc import Callable
from functools import cache
from itertools import groupby
from typing import Literal

from panda3d.core import TextFont, TextProperties, TextPropertiesManager

from game.ui import theme

_Face = Literal["usual", "east-asian", "none"]


def plain(text: str) -> str:
    """Return the text with its accents composed, its Arabic letters joined and its invisible characters removed."""
    text = unicodedata.normalize("NFC", text.replace("\t", " "))
    if is_right_to_left(text):
        text = _arabic_joiner()(text)
    # Control characters are markup to Panda3D, and the others have no shape.
    return "".join(each for each in text if each == "\n" or unicodedata.category(each) not in ("Cc", "Cf", "Cs"))


def is_right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)


def left_to_right(row: str) -> str:
    """Return one row's letters in the order in which they stand on the screen, without the marks of `marked_up`."""
    from bidi import get_display

    return str(get_display(row.replace("\1east-asian\1", "").replace("\2", "")))


def marked_up(text: str, bold: bool) -> str:
    """Add Panda3D's markup so that each letter is drawn in the first of the two fonts that has it.

    Letters that neither font has are spelled in Latin letters.
    """
    if text.isascii():
        return text
    runs = []
    for face, letters in groupby(text, lambda letter: _face(letter, bold)):
        run = "".join(letters)
        runs.append(run if face == "usual" else f"\1{face}\1{run}\2" if face == "east-asian" else _in_latin(run))
    return "".join(runs)


@cache
def _arabic_joiner() -> Callable[[str], str]:
    from arabic_reshaper import ArabicReshaper

    # One ligature is switched off because the font lacks it.
    joiner: Callable[[str], str] = ArabicReshaper({"ARABIC LIGATURE ALLAH": False}).reshape
    return joiner


@cache
def _face(letter: str, bold: bool) -> _Face:
    """Return which font has this letter."""
    if letter.isascii() or _has(theme.font(bold), letter):
        return "usual"
    return "east-asian" if _has(_east_asian_font(), letter) else "none"


def _has(font: TextFont, letter: str) -> bool:
    glyph = font.get_glyph(ord(letter))
    return glyph is not None and glyph.get_character() != 0


@cache
def _east_asian_font() -> TextFont:
    """Load the font for Chinese, Japanese and Korean. It takes 17 MB, so it is loaded only when a letter needs it."""
    font = theme.load_font(theme.package_folder("noto_cjk_sans_jp_bold") / "NotoSansCJKjp-Bold.otf")
    style = TextProperties()
    style.set_font(font)
    TextPropertiesManager.get_global_ptr().set_properties("east-asian", style)
    return font


def _in_latin(run: str) -> str:
    from anyascii import anyascii

    spelled = "".join(letter for letter in anyascii(run) if letter.isprintable())
    return spelled or "□" * sum(not unicodedata.category(letter).startswith("M") for letter in run)
