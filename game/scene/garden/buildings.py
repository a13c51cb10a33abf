"""What is built in the garden: houses, furniture and the fair."""

import numpy as np

from game.scene.garden.sketch import BARK, COLOURS, CREAM, SAND, STONE, WATER, Sketch, arch, around
from game.scene.palette import GOLD, INK, WHITE, WOOD, mix, rgb

_LIGHT, _WET_SAND = rgb(0xFFF2A8), rgb(0xE0B466)


def _flag(s: Sketch, at: tuple[float, float, float]) -> None:
    s.post(at, 0.025, 0.55, INK)
    s.flat(at, [(0, 0.25), (0.45, 0.4), (0, 0.55)], s.colour)


def fence_and_can(s: Sketch) -> None:
    """Draw what the garden has before its first full day."""
    for index, (x, y) in enumerate(around(52, 3.95, 28)[:19]):
        s.block((x, y, 0), (0.2, 0.08, 0.6 + 0.1 * (index % 2)), WHITE)
    for x, y in ((0.5, -3.5), (0.3, -2.7), (0.4, -1.9), (0.15, -1.1)):
        s.ball((x, y, 0), (0.36, 0.28, 0.06), STONE)
    s.post((-2.3, -2.1, 0), 0.27, 0.5, s.colour)
    s.rod((-2.1, -2.1, 0.12), [(0, 0), (0.42, 0.42), (0.52, 0.5)], [0.06, 0.05, 0.11], s.colour)
    s.rod((-2.3, -2.1, 0.5), arch(0.22, 5), 0.035, s.colour)


def bench(s: Sketch) -> None:
    for x in (-0.7, 0.7):
        s.block((x, -0.2, 0), (0.1, 0.1, 0.45), WHITE)
        s.block((x, 0.26, 0), (0.1, 0.1, 1.1), WHITE)
        s.block((x, 0, 0.68), (0.12, 0.6, 0.07), WHITE)
    s.block((0, 0, 0.42), (1.7, 0.6, 0.09), s.colour)
    for height in (0.66, 0.93):
        s.block((0, 0.19, height), (1.7, 0.06, 0.19), s.colour)


def sailing_boat(s: Sketch) -> None:
    boat = s.part("sway")
    boat.ball((0, 0, 0.1), (0.62, 0.26, 0.2), WOOD)
    boat.post((0, 0, 0.2), 0.03, 1.25, BARK)
    boat.flat((0, 0, 0), [(0.05, 0.4), (0.66, 0.4), (0.05, 1.42)], s.colour)
    boat.flat((0, 0, 0), [(-0.52, 0.4), (-0.05, 0.4), (-0.05, 1.2)], WHITE)


def lanterns(s: Sketch) -> None:
    s.post((0, 0, 0), 0.07, 2.0, INK)
    for side in (-1, 1):
        s.rod((side * 0.28, 0, 1.85), arch(0.28, 5), 0.035, INK)
        lantern = s.part("sway", (side * 0.56, 0, 1.85))
        lantern.turn((0, 0, -0.62), [(0.1, 0), (0.28, 0.16), (0.28, 0.42), (0.08, 0.6)], s.colour, _LIGHT)


def summer_house(s: Sketch) -> None:
    s.post((0, 0, 0), 1.1, 0.2, STONE)
    for x, y in around(6, 0.92, 0):
        s.post((x, y, 0.2), 0.08, 1.6, WHITE)
    s.turn((0, 0, 1.75), [(1.3, 0), (0.6, 0.45), (0, 1.15)], s.colour, sides=6)
    s.ball((0, 0, 2.92), 0.14, GOLD)


def cottage(s: Sketch) -> None:
    s.block((0, 0, 0), (2.3, 1.7, 1.5), CREAM)
    s.roof((0, 0, 1.5), (2.35, 1.95, 1.15), s.colour, CREAM)
    s.block((0.75, 0.2, 1.8), (0.34, 0.34, 1.0), STONE)
    s.block((0, -0.86, 0), (0.52, 0.06, 1.0), s.colour)
    s.dot((0, -0.92, 1.9), 0.2, WATER)
    for x in (-0.72, 0.72):
        s.block((x, -0.86, 0.62), (0.46, 0.05, 0.5), WATER)
        s.block((x, -0.92, 0.5), (0.58, 0.18, 0.14), WOOD)
    smoke = s.part("bob", (0.75, 0.2, 3.0))
    for puff in range(3):
        smoke.ball((0.17 * puff, 0, 0.3 * puff), 0.13 + 0.04 * puff, WHITE)


def tea_table(s: Sketch) -> None:
    s.post((0, 0, 0), 0.04, 1.8, WHITE)
    s.turn((0, 0, 0.45), [(0.58, 0), (0.55, 0.2), (0, 0.2)], WHITE)
    s.turn((0, 0, 1.6), [(0.95, 0), (0.55, 0.28), (0, 0.42)], s.colour, WHITE, sides=12)
    s.ball((-0.22, -0.22, 0.78), 0.14, s.colour)
    s.post((0.22, -0.25, 0.65), 0.08, 0.12, s.colour)
    for x in (-0.85, 0.85):
        s.post((x, 0, 0), 0.22, 0.38, s.colour)


def well(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.6, 0), (0.6, 0.55), (0.44, 0.55), (0.44, 0.4)], STONE, mix(STONE, INK, 0.15))
    s.post((0, 0, 0), 0.45, 0.45, WATER)
    for x in (-0.52, 0.52):
        s.post((x, 0, 0.5), 0.06, 1.0, WOOD)
    s.roof((0, 0, 1.45), (1.25, 0.9, 0.5), s.colour, WOOD)
    s.post((0, 0, 1.05), 0.015, 0.4, INK)
    s.post((0, 0, 0.85), 0.16, 0.22, WOOD)


def swing(s: Sketch) -> None:
    for side in (-1, 1):
        s.rod((side * 0.8, 0, 0), [(side * 0.2, 0), (0, 2.0)], 0.07, WHITE)
    s.block((0, 0, 1.95), (1.9, 0.16, 0.16), s.colour)
    seat = s.part("sway", (0, 0, 1.95))
    seat.block((0, 0, -1.45), (0.85, 0.4, 0.12), s.colour)
    for x in (-0.34, 0.34):
        seat.post((x, 0, -1.4), 0.025, 1.4, BARK)


def windmill(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.95, 0), (0.6, 2.4)], CREAM)
    s.cone((0, 0, 2.35), 0.8, 0.9, s.colour)
    s.block((0, -0.88, 0), (0.42, 0.14, 0.75), s.colour)
    sails = s.part("roll", (0, -0.95, 2.35))
    for x, z in around(4, 1.0, 45):
        sails.rod((0, 0, 0), [(0, 0), (1.65 * x, 1.65 * z)], 0.04, BARK)
        corners = [(0.4, 0), (1.6, 0), (1.6, 0.45), (0.4, 0.35)]
        sails.flat((0, 0, 0), [(out * x - side * z, out * z + side * x) for out, side in corners], s.pale)


def scarecrow(s: Sketch) -> None:
    s.post((0, 0, 0), 0.06, 1.0, WOOD)
    s.turn((0, 0, 0.6), [(0.38, 0), (0.24, 0.8), (0, 0.85)], s.colour)
    s.block((0, 0, 1.15), (1.3, 0.2, 0.22), s.colour)
    s.block((0, 0, 1.2), (1.65, 0.1, 0.12), GOLD)
    s.ball((0, 0, 1.66), 0.27, SAND)
    s.eyes((0, -0.28, 1.68), 0.1, 0.04)
    s.turn((0, 0.05, 1.86), [(0.45, 0), (0.22, 0.06), (0.15, 0.32), (0, 0.34)], BARK)


def lighthouse(s: Sketch) -> None:
    for band in range(4):
        s.turn((0, 0, 0.68 * band), [(0.78 - 0.08 * band, 0), (0.7 - 0.08 * band, 0.68)], (s.colour, WHITE)[band % 2])
    s.post((0, 0, 2.7), 0.66, 0.12, INK)
    s.turn((0, 0, 2.8), [(0.38, 0), (0.38, 0.55)], _LIGHT, GOLD)
    s.cone((0, 0, 3.33), 0.56, 0.55, s.colour)
    s.block((0, -0.73, 0), (0.34, 0.12, 0.55), INK)


def beach_hut(s: Sketch) -> None:
    for plank in range(7):
        s.block((0.22 * (plank - 3), 0, 0), (0.22, 1.2, 1.45), (s.colour, WHITE)[plank % 2])
    s.roof((0, 0, 1.45), (1.6, 1.45, 0.65), s.colour, WHITE)
    s.block((0, -0.6, 0), (0.62, 0.06, 1.1), WOOD)
    s.dot((0, -0.66, 0.8), 0.14, WATER)


def sandcastle(s: Sketch) -> None:
    s.block((0, 0, 0), (1.1, 0.7, 0.45), _WET_SAND)
    for x, y, height in ((-0.55, -0.3, 0.6), (0.55, -0.3, 0.6), (0, 0.1, 1.0)):
        s.post((x, y, 0), 0.25, height, _WET_SAND)
        s.cone((x, y, height), 0.3, 0.35, s.colour)
    s.dot((0, -0.37, 0.14), 0.16, BARK)
    _flag(s, (0, 0.1, 1.3))


def kite(s: Sketch) -> None:
    s.ball((0, 0, 0.1), (0.22, 0.2, 0.15), STONE)
    flying = s.part("sway")
    flying.rod((0, 0, 0), [(0, 0), (0.35, 1.1), (0.4, 2.3)], 0.015, WHITE)
    corners = [(0, -0.7), (0.48, 0), (0, 0.42), (-0.48, 0)]
    for index, corner in enumerate(corners):
        flying.flat((0.4, -0.05, 2.9), [(0, 0), corners[index - 1], corner], (s.colour, WHITE)[index % 2])
    for height in (1.3, 1.65, 2.0):
        flying.flat(
            (0.38, -0.05, height), [(0, 0), (-0.16, 0.1), (-0.16, -0.1), (0, 0), (0.16, -0.1), (0.16, 0.1)], s.colour
        )


def fountain(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.85, 0), (0.9, 0.35), (0.75, 0.35), (0.75, 0.2)], s.colour)
    s.post((0, 0, 0), 0.76, 0.28, WATER)
    s.turn((0, 0, 0.2), [(0.18, 0), (0.1, 0.5), (0.38, 0.66), (0, 0.66)], CREAM)
    jets = s.part("spin", (0, 0, 0.85))
    for heading in range(0, 360, 60):
        jets.rod((0, 0, 0), [(0, 0), (0.1, 0.5), (0.3, 0.62), (0.5, 0.3), (0.6, -0.55)], 0.04, rgb(0xC9F1FF), heading)


def tent(s: Sketch) -> None:
    s.turn((0, 0, 0), [(1.0, 0), (0.95, 1.1), (1.12, 1.05), (0.45, 1.6), (0, 2.25)], s.colour, WHITE, sides=14)
    s.flat((0, -1.02, 0), [(-0.36, 0), (0.36, 0), (0, 0.95)], INK)
    _flag(s, (0, 0, 2.2))


def balloons(s: Sketch) -> None:
    s.block((0, 0, 0), (0.4, 0.4, 0.35), s.colour)
    bunch = s.part("sway", (0, 0, 0.3))
    for index, (x, z) in enumerate([(0, 0), *around(5, 0.42)]):
        bunch.rod((0, 0, 0), [(0, 0), (x, 1.2 + z)], 0.012, WHITE)
        bunch.ball((x, 0.1 if index else -0.15, 1.45 + z), (0.25, 0.25, 0.3), (s.colour, s.pale, WHITE)[index % 3])


def merry_go_round(s: Sketch) -> None:
    ride = s.part("spin")
    ride.post((0, 0, 0), 1.0, 0.2, s.colour)
    ride.post((0, 0, 0), 0.18, 1.5, GOLD)
    ride.turn((0, 0, 1.45), [(1.08, 0), (1.08, 0.16), (0, 0.75)], s.colour, CREAM, sides=12)
    ride.ball((0, 0, 2.24), 0.12, GOLD)
    for x, y in around(5, 0.75):
        ride.post((x, y, 0.2), 0.03, 1.3, GOLD)
        ride.ball((x, y, 0.62), (0.24, 0.24, 0.16), WHITE)
        ride.ball((x - 0.3 * y, y + 0.3 * x, 0.86), 0.12, WHITE)


def big_wheel(s: Sketch) -> None:
    for side in (-1, 1):
        s.rod((0, 0.2, 0), [(side * 0.9, 0), (0, 2.0)], 0.08, STONE)
    wheel = s.part("roll", (0, 0, 2.0))
    rim = around(16, 1.45)
    wheel.rod((0, 0, 0), [*rim, rim[0]], 0.05, WHITE)
    wheel.ball((0, 0, 0), 0.2, GOLD)
    for index, (x, z) in enumerate(rim[::2]):
        wheel.rod((0, 0, 0), [(0, 0), (x, z)], 0.03, WHITE)
        wheel.ball((x, -0.1, z), 0.27, (s.colour, s.pale)[index % 2])


def rainbow(s: Sketch) -> None:
    bands = [COLOURS[name] for name in ("red", "orange", "yellow")] + [
        rgb(0x5FD068),
        COLOURS["blue"],
        COLOURS["purple"],
    ]
    for index, colour in enumerate(bands):
        outer, inner = arch(4.3 - 0.19 * index, 25), arch(4.11 - 0.19 * index, 25)
        for step in range(24):
            corners = np.array([inner[step], outer[step], outer[step + 1], inner[step + 1]])
            s.flat((0, 0, 1.2), [(x, z) for x, z in corners], colour)
    for x in (-4.3, -3.7, -3.1, 3.1, 3.7, 4.3):
        s.ball((x, -0.1, 1.2), 0.62 if abs(x) == 3.7 else 0.42, s.pale)
