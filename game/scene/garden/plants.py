"""The garden's trees and flowers."""

import numpy as np

from game.scene.garden.sketch import BARK, CREAM, DARK_GREEN, GREEN, STONE, WATER, Sketch, arch, around
from game.scene.palette import GOLD, WHITE, WOOD, mix, rgb


def bud(s: Sketch) -> None:
    """Draw the bud in which today's thing is growing."""
    s.turn((0, 0, 0), [(0.6, 0), (0.35, 0.14), (0, 0.18)], BARK)
    plant = s.part("sway")
    plant.stalk((0, 0, 0), 1.2)
    plant.turn((0, 0, 1.05), [(0.04, 0), (0.3, 0.14), (0.4, 0.36)], DARK_GREEN, GREEN)
    plant.turn((0, 0, 1.3), [(0.3, 0), (0.44, 0.26), (0.32, 0.62), (0, 1.0)], s.colour, s.pale)


def flower(s: Sketch) -> None:
    s.stalk((0, 0, 0), 0.6)
    s.bloom((0, -0.06, 0.66), 0.3, s.colour, CREAM, 5)


def toadstool(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.12, 0), (0.09, 0.35)], CREAM, sides=6)
    s.turn((0, 0, 0.3), [(0.36, 0), (0.26, 0.2), (0, 0.3)], s.colour, sides=8)
    for x in (-0.13, 0.12):
        s.dot((x, -0.31, 0.44), 0.055, WHITE)


def blossom_tree(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.34, 0), (0.2, 0.4), (0.16, 1.9)], BARK, sides=6)
    for side in (-1, 1):
        s.rod((0, 0, 1.1), [(0, 0), (side * 0.5, 0.4), (side * 0.8, 1)], 0.09, BARK)
    for at, size in (((-0.95, 0, 2.2), 0.8), ((0.95, 0, 2.3), 0.8), ((0, 0.2, 2.9), 1.0), ((0.1, -0.6, 2.3), 0.65)):
        s.ball(at, size, mix(s.colour, s.pale, size))
        for x, z in around(3, 0.45 * size, 100 * at[2]):
            s.bloom((at[0] + x, at[1] - 0.92 * size, at[2] + z), 0.13, WHITE, GOLD, 5)


def tulips(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.85, 0), (0.7, 0.12), (0, 0.16)], BARK)
    for index, (x, y) in enumerate([(0, 0), *around(6, 0.55, 10)]):
        height = 0.75 + 0.3 * y + 0.15 * (index == 0)
        s.stalk((x, y, 0.1), height)
        cup = [(0, 0), (0.17, 0.1), (0.18, 0.26), (0.12, 0.4), (0, 0.3)]
        s.turn((x, y, height), cup, s.pale if index % 3 == 2 else s.colour, sides=6)


def sunflowers(s: Sketch) -> None:
    for x, y, height in ((-0.5, -0.1, 1.3), (0.05, 0.3, 2.0), (0.55, -0.2, 1.1)):
        plant = s.part("sway", (x, y, 0))
        plant.stalk((0, 0, 0), height)
        plant.bloom((0, -0.1, height), 0.48, s.colour, BARK, 10)


def rose_arch(s: Sketch) -> None:
    path = np.array(
        [(0.85, -1.7), (0.85, -1.1), (0.85, -0.5), *arch(0.85, 7), (-0.85, -0.5), (-0.85, -1.1), (-0.85, -1.7)]
    )
    s.rod((0, 0, 1.7), path, 0.08, WHITE)
    for index, (x, z) in enumerate(path[1:-1]):
        s.ball((x, 0, z + 1.7), 0.25, (GREEN, DARK_GREEN)[index % 2])
        s.bloom((x + 0.08 * (-1) ** index, -0.27, z + 1.75), 0.19, s.colour, s.pale, 5)


def lily_pond(s: Sketch) -> None:
    s.turn((0, 0, 0.04), [(1.9, 0), (0, 0)], WATER, sides=16)
    for index, (x, y) in enumerate(around(15, 1.95)):
        s.ball((x, y, 0.04), (0.3, 0.24, 0.12 + 0.04 * (index % 3)), STONE)
    for x, y in ((-1.1, -0.6), (0.1, -1.25), (-0.5, 1.1)):
        s.turn((x, y, 0.08), [(0.4, 0), (0, 0)], DARK_GREEN, sides=7)
        s.turn((x, y, 0.08), [(0.08, 0), (0.28, 0.26), (0, 0.1)], s.colour, s.pale)
        s.ball((x, y, 0.28), 0.08, GOLD)


def willow(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.32, 0), (0.16, 2.6)], BARK, sides=6)
    s.ball((0, 0, 2.7), (1.15, 1.15, 0.75), GREEN)
    for index, (x, y) in enumerate(around(10, 1.05, 72)):
        length = 1.3 + 0.3 * (index % 2)
        s.turn((x, y, 2.7), [(0, -length), (0.22, -0.5), (0.2, 0)], (s.colour, s.pale)[index % 2], sides=5)


def fruit_tree(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.28, 0), (0.16, 1.4)], BARK, sides=6)
    s.ball((0, 0, 2.1), (1.2, 1.1, 1.05), GREEN)
    for x, z in (*around(6, 0.75), (0, 0)):
        s.ball((x, -0.85 if x or z else -1.1, 2.2 + z), 0.17, s.colour)
    s.turn((0.6, -0.6, 0), [(0.24, 0), (0.34, 0.3), (0, 0.3)], WOOD)
    for x in (0.48, 0.72):
        s.ball((x, -0.6, 0.38), 0.15, s.colour)


def pumpkins(s: Sketch) -> None:
    s.block((0, 0.75, 0.55), (1.7, 0.06, 0.14), s.pale)
    for x in (-0.7, -0.35, 0, 0.35, 0.7):
        s.block((x, 0.7, 0), (0.2, 0.06, 1.0), s.colour)
    for x, y, size in ((-0.35, 0.2, 0.55), (0.5, -0.1, 0.38), (-0.1, -0.5, 0.28)):
        profile = np.array([(0.5, 0), (1, 0.45), (0.95, 1), (0.5, 1.4), (0, 1.3)]) * size
        s.turn((x, y, 0), profile, rgb(0xFF9430), rgb(0xEB7A1E), sides=12)
        s.rod((x, y, 1.3 * size), [(0, 0), (0.02, 0.16), (0.12, 0.24)], 0.05, DARK_GREEN)


def palm(s: Sketch) -> None:
    s.rod((0, 0, 0), [(0, 0), (-0.05, 1), (0.15, 2), (0.45, 2.8)], [0.22, 0.17, 0.14, 0.12], WOOD)
    crown = s.part("sway", (0.45, 0, 2.8))
    for heading in range(0, 360, 52):
        leaf = [(0, 0), (0.5, 0.35), (1, 0.25), (1.4, -0.3)]
        crown.rod((0, 0, 0), leaf, [0.05, 0.2, 0.2, 0.01], (GREEN, rgb(0x2FA85A))[heading % 104 > 0], heading)
    for x, y in around(3, 0.24, -90):
        crown.ball((x, y, -0.2), 0.21, s.colour)
