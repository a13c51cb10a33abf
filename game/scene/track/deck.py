"""The deck, which is the surface of boards on which the sphere rolls."""

import numpy as np

from game.rules.centre_line import CentreLine
from game.scene.geometry.mesh import MeshBuilder, Node, Points, box, loft, moved, polygon, post, turned, upright
from game.scene.landscape.night import add_lantern
from game.scene.palette import INK, WHITE, World, mix
from game.scene.track.parts import ScenePart

HALF_WIDTH = 1.6
EDGE = HALF_WIDTH + 0.24
"""How far the outside of each kerb is from the centre line."""
PAINT_HEIGHT = 0.015
"""How far markings float above the deck, so that the two do not flicker."""
_THICKNESS = 0.55


class DeckSection(ScenePart):
    """A length of deck."""

    sight = 85.0


def add_deck(
    mesh: MeshBuilder, line: CentreLine, world: World, span: tuple[float, float], floor: float, climb: float = 0.0
) -> None:
    """Add boards between two kerbs over the distances in `span`, closed at both ends."""
    rows = max(round((span[1] - span[0]) / 0.8), 1) + 1
    path = np.stack([np.zeros(rows), np.linspace(*span, rows), np.linspace(floor, floor + climb, rows)], axis=1)

    def strip(profile: list[tuple[float, float]]) -> Points:
        return line.bend(loft(path[:, None] + np.array([(x, 0, z) for x, z in profile])))

    boards = strip([(-HALF_WIDTH, 0), (HALF_WIDTH, 0)])
    tones = np.array([world.deck, world.plank])
    mesh.add(boards, tones[(np.arange(len(boards)) // 2 + round(span[0] / 0.8)) % 2][:, None])
    for profile, colour in (
        ([(HALF_WIDTH, 0), (HALF_WIDTH + 0.04, 0.14)], mix(world.kerb, INK, 0.45)),
        ([(HALF_WIDTH + 0.04, 0.14), (EDGE, 0.14), (EDGE, -0.12)], world.kerb),
        ([(EDGE, -0.12), (EDGE - 0.15, -_THICKNESS)], world.skirt),
    ):
        mesh.add(strip(profile), colour)
        mesh.add(strip([(-x, z) for x, z in reversed(profile)]), colour)
    cap = upright(polygon([(-EDGE, 0), (0.15 - EDGE, -_THICKNESS), (EDGE - 0.15, -_THICKNESS), (EDGE, 0)]))
    mesh.add(line.bend(moved(cap, path[0])), world.skirt)
    mesh.add(line.bend(moved(turned(cap, 180), path[-1])), world.skirt)


def add_chequers(mesh: MeshBuilder, line: CentreLine, distance: float, floor: float) -> None:
    """Add the chequered line that marks the start or the finish."""
    size = HALF_WIDTH / 4
    square = polygon([(0, 0), (size, 0), (size, size), (0, size)])
    places = [(column, row) for column in range(8) for row in range(2)]
    squares = [moved(square, (x * size - HALF_WIDTH, distance + y * size, floor + 2 * PAINT_HEIGHT)) for x, y in places]
    colours = np.repeat([INK if (x + y) % 2 else WHITE for x, y in places], 2, axis=0)
    mesh.add(line.bend(np.concatenate(squares)), colours[:, None])


def build_lamp(parent: Node, line: CentreLine, distance: float, floor: float, side: int) -> ScenePart:
    node, mesh = line.anchor(parent, "lamp", distance, floor), MeshBuilder()
    x = side * (EDGE + 0.55)
    mesh.add(box((side * EDGE, x), (-0.04, 0.04), (-0.1, -0.02)), INK)
    mesh.add(post(0.04, 0.7, (x, 0, -0.1), 4), INK)
    add_lantern(mesh, node, (x, 0, 0.8), 0.48)
    mesh.attach(node, "lantern")
    return ScenePart(node, distance, distance)
