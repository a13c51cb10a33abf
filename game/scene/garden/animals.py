"""The garden's animals. Those whose coat cannot have any colour wear the chosen one."""

from game.scene.garden.sketch import BARK, CREAM, DARK_GREEN, GREEN, Sketch, around
from game.scene.palette import CORAL, GOLD, INK, WHITE, WOOD, Colour, rgb

_BEAK, _GINGER, _PINK = rgb(0xFF8A2A), rgb(0xF0A04B), rgb(0xFFB3C9)


def _sitting(s: Sketch, coat: Colour) -> Sketch:
    """Draw an animal that sits and wears a bow. Return its head, for the ears."""
    s.ball((0, 0.05, 0.4), (0.38, 0.38, 0.45), coat)
    s.ball((0, -0.2, 0.4), (0.22, 0.2, 0.28), CREAM)
    for side in (-1, 1):
        s.ball((side * 0.18, -0.32, 0.08), (0.12, 0.16, 0.1), CREAM)
        s.flat((0, -0.42, 0.66), [(0, 0), (side * 0.3, -0.17), (side * 0.3, 0.15)], s.colour)
    head = s.part("sway", (0, -0.1, 0.8))
    head.ball((0, 0, 0.22), (0.36, 0.32, 0.31), coat)
    head.eyes((0, -0.32, 0.31), 0.14)
    return head


def cat(s: Sketch) -> None:
    head = _sitting(s, _GINGER)
    head.dot((0, -0.34, 0.2), 0.04, CORAL)
    for side in (-1, 1):
        head.cone((side * 0.2, 0, 0.42), 0.14, 0.3, _GINGER)
        head.flat((0, -0.34, 0.17), [(side * 0.1, 0), (side * 0.46, -0.02), (side * 0.46, 0.03)], WHITE)
    s.part("sway", (0.3, 0.1, 0.12)).rod((0, 0, 0), [(0, 0), (0.3, 0.1), (0.36, 0.45), (0.5, 0.65)], 0.07, _GINGER)


def dog(s: Sketch) -> None:
    head = _sitting(s, WOOD)
    head.ball((0, -0.3, 0.14), (0.18, 0.16, 0.13), CREAM)
    head.dot((0, -0.47, 0.2), 0.06, INK)
    for side in (-1, 1):
        head.ball((side * 0.36, -0.04, 0.18), (0.11, 0.14, 0.27), BARK)
    s.part("sway", (0.3, 0.2, 0.2)).rod((0, 0, 0), [(0, 0), (0.25, 0.15), (0.32, 0.42)], 0.06, BARK)
    s.ball((-0.65, -0.3, 0.17), 0.17, s.colour)


def rabbit(s: Sketch) -> None:
    head = _sitting(s, WHITE)
    head.dot((0, -0.34, 0.2), 0.045, CORAL)
    for side in (-1, 1):
        head.ball((side * 0.15, 0, 0.8), (0.11, 0.07, 0.4), WHITE)
        head.ball((side * 0.15, -0.05, 0.8), (0.06, 0.05, 0.28), _PINK)
    s.ball((0.4, 0.2, 0.2), 0.15, WHITE)


def _bird(s: Sketch, height: float, neck: float, feathers: Colour, wing: Colour) -> None:
    """Draw a bird that looks to the left."""
    s.ball((0, 0, height), (0.45, 0.3, 0.28), feathers)
    s.ball((0.06, -0.24, height + 0.04), (0.28, 0.1, 0.16), wing)
    s.rod((0.3, 0, height), [(0, 0), (0.2, 0.1), (0.32, 0.3)], [0.18, 0.12, 0.01], wing)
    s.rod((-0.28, 0, height), [(0, 0), (-0.1, neck / 2), (-0.04, neck)], 0.08, feathers)
    s.ball((-0.34, 0, height + neck), 0.21, feathers)
    s.rod((-0.5, 0, height + neck), [(0, 0), (-0.24, -0.05)], [0.09, 0.02], _BEAK)
    s.dot((-0.4, -0.21, height + neck + 0.07), 0.04, INK)


def duck(s: Sketch) -> None:
    _bird(s.part("bob"), 0.2, 0.4, WHITE, s.colour)


def hen(s: Sketch) -> None:
    _bird(s, 0.5, 0.38, CREAM, s.colour)
    for x in (-0.1, 0.1):
        s.post((x, 0, 0), 0.03, 0.3, _BEAK)
        s.ball((x - 0.34, 0, 1.1), 0.1, CORAL)
    for x, y in ((-0.75, -0.3), (0.6, -0.4)):
        s.ball((x, y, 0.14), 0.15, GOLD)
        s.ball((x - 0.08, y, 0.33), 0.1, GOLD)
        s.dot((x - 0.1, y - 0.11, 0.36), 0.025, INK)


def flamingo(s: Sketch) -> None:
    _bird(s, 1.05, 0.8, s.pale, s.colour)
    s.post((0, 0, 0), 0.035, 0.9, CORAL)
    s.rod((0, 0, 0.85), [(0.1, 0), (0.36, -0.3), (0, -0.4)], 0.03, CORAL)


def peacock(s: Sketch) -> None:
    tail = s.part("sway", (0.1, 0.35, 0.4))
    for index, (x, z) in enumerate(around(18, 1.0, -10)[:11]):
        feather = [
            (0, 0),
            (0.8 * x + 0.17 * z, 0.8 * z - 0.17 * x),
            (1.1 * x, 1.1 * z),
            (0.8 * x - 0.17 * z, 0.8 * z + 0.17 * x),
        ]
        tail.flat((0, 0.01 * (index % 2), 0), feather, (DARK_GREEN, rgb(0x19B0A0))[index % 2])
        tail.dot((0.8 * x, -0.03, 0.8 * z), 0.12, s.colour)
        tail.dot((0.8 * x, -0.06, 0.8 * z), 0.05, INK)
    _bird(s, 0.4, 0.55, rgb(0x2F62D9), s.colour)
    s.post((0, 0, 0), 0.04, 0.3, _BEAK)


def frog(s: Sketch) -> None:
    s.turn((0, 0, 0), [(0.2, 0), (0.16, 0.35)], CREAM)
    s.turn((0, 0, 0.3), [(0.65, 0), (0.5, 0.2), (0, 0.3)], s.colour)
    s.ball((0, 0, 0.8), (0.38, 0.32, 0.28), GREEN)
    s.rod((0, -0.31, 0.8), [(-0.18, 0.04), (0, -0.03), (0.18, 0.04)], 0.02, INK)
    for side in (-1, 1):
        s.ball((side * 0.36, -0.08, 0.62), (0.17, 0.22, 0.13), DARK_GREEN)
        s.ball((side * 0.17, -0.12, 1.07), 0.13, WHITE)
    s.eyes((0, -0.26, 1.1), 0.17, 0.055)


def sheep(s: Sketch) -> None:
    for x, y in around(4, 0.38, 45):
        s.post((x, 0.7 * y, 0), 0.07, 0.45, INK)
    for x, z in (*around(6, 0.32, 0), (0, 0)):
        s.ball((1.2 * x, 0, 0.72 + 0.55 * z), 0.36, WHITE)
    s.ball((0.1, 0, 0.86), (0.33, 0.4, 0.42), s.colour)
    s.ball((-0.68, -0.22, 0.92), (0.22, 0.22, 0.26), rgb(0xE8C9A8))
    s.ball((-0.68, -0.2, 1.17), 0.16, WHITE)
    s.eyes((-0.68, -0.45, 0.99), 0.09, 0.035)
    for side in (-1, 1):
        s.ball((-0.68 + side * 0.27, -0.2, 1.03), (0.13, 0.05, 0.06), BARK)


def turtle(s: Sketch) -> None:
    s.turn((0, 0, 0.12), [(0.62, 0), (0.55, 0.26), (0.28, 0.48), (0, 0.52)], s.colour, s.pale)
    for x, y in around(4, 0.6, 45):
        s.ball((x, y, 0.1), (0.19, 0.17, 0.12), GREEN)
    s.ball((-0.76, -0.1, 0.36), 0.22, GREEN)
    s.eyes((-0.78, -0.33, 0.43), 0.08, 0.035)


def butterflies(s: Sketch) -> None:
    s.ball((0, 0, 0.25), (0.6, 0.5, 0.45), DARK_GREEN)
    for x, z, colour in ((-0.5, 1.0, s.colour), (0.45, 1.3, s.pale), (-0.1, 1.8, s.colour)):
        s.bloom((0.7 * x, -0.48, 0.3 * z), 0.13, WHITE, GOLD, 5)
        fly = s.part("bob", (x, 0, z))
        fly.ball((0, -0.03, 0), (0.04, 0.04, 0.18), INK)
        for side in (-1, 1):
            fly.dot((side * 0.19, 0, 0.1), 0.18, colour)
            fly.dot((side * 0.14, 0.01, -0.13), 0.12, colour)
            fly.dot((side * 0.22, -0.02, 0.12), 0.06, WHITE)


def bird_house(s: Sketch) -> None:
    s.post((0, 0, 0), 0.08, 1.4, WOOD)
    s.block((0, -0.1, 1.35), (1.1, 0.8, 0.07), WOOD)
    s.block((0, 0, 1.4), (0.66, 0.55, 0.55), CREAM)
    s.roof((0, 0, 1.95), (0.72, 0.75, 0.4), s.colour, CREAM)
    s.dot((0, -0.3, 1.75), 0.13, INK)
    robin = s.part("bob", (0.5, -0.4, 1.58))
    robin.ball((0, 0, 0), (0.19, 0.14, 0.15), s.colour)
    robin.ball((0.1, 0, 0.18), 0.11, s.colour)
    robin.rod((0.18, 0, 0.18), [(0, 0), (0.14, -0.02)], [0.04, 0.01], _BEAK)


def beehive(s: Sketch) -> None:
    s.block((0, 0, 0), (0.9, 0.9, 0.35), s.colour)
    for layer, radius in enumerate((0.5, 0.5, 0.42, 0.27)):
        s.ball((0, 0, 0.48 + 0.23 * layer), (radius, radius, 0.2), GOLD)
    s.dot((0, -0.51, 0.56), 0.11, INK)
    bees = s.part("spin", (0, 0, 1.2))
    for index, (x, y) in enumerate(around(3, 0.8)):
        bees.ball((x, y, 0.2 * index), 0.1, GOLD)
        bees.ball((x, y, 0.2 * index), (0.04, 0.11, 0.11), INK)
        bees.ball((x, y, 0.2 * index + 0.12), (0.12, 0.05, 0.05), WHITE)
