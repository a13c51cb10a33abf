"""The colours of a world, and those that mean the same in every world."""

from dataclasses import dataclass

from game.rules import Action

Colour = tuple[float, float, float]


def rgb(code: int) -> Colour:
    return (code >> 16) / 255, (code >> 8 & 255) / 255, (code & 255) / 255


def mix(first: Colour, second: Colour, share: float) -> Colour:
    red, green, blue = (a + (b - a) * share for a, b in zip(first, second, strict=True))
    return red, green, blue


WHITE = rgb(0xFFFFFF)
INK = rgb(0x26324D)
GOLD = rgb(0xFFC83D)
WOOD = rgb(0xB97A45)
MARBLE = rgb(0xF0403C)
ACTION_COLOURS: dict[Action, Colour] = {
    "jump": rgb(0xF2701D),
    "shrink": rgb(0x8A55E0),
    "grow": rgb(0x14A06A),
    "accelerate": rgb(0x1F7FE8),
    "reverse": rgb(0xE0388C),
}


@dataclass(frozen=True, slots=True)
class World:
    zenith: Colour
    horizon: Colour
    depths: Colour
    deck: Colour
    kerb: Colour
    grass: Colour
    rock: Colour
    crowns: tuple[Colour, ...]


MEADOW = World(
    zenith=rgb(0x3D94EA),
    horizon=rgb(0xDDF1F7),
    depths=rgb(0x3A9BD0),
    deck=rgb(0xFBEBCB),
    kerb=rgb(0x3C6E8F),
    grass=rgb(0x8FD457),
    rock=rgb(0xB98F72),
    crowns=(rgb(0x4DB356), rgb(0x79C940), rgb(0x4DB356), rgb(0xFFB3C9), rgb(0xFFCB52)),
)
