"""Parts that several obstacles use."""

import numpy as np

from game.scene.drive.decks import PLANK
from game.scene.drive.track_space import in_turns, patch
from game.scene.geometry.mesh import MeshBuilder, Points, box, loft, moved, polygon, upright
from game.scene.palette import INK, WHITE, WOOD, Colour, mix

FENCE_HEIGHT = 1.15


def add_fence(mesh: MeshBuilder, half: float, colour: Colour) -> None:
    """Add a picket fence across the way, through which what lies beyond can be seen."""
    for low in (0.18, 0.66):
        mesh.add(box((-half, half), (0.05, 0.2), (low, low + 0.16)), mix(colour, INK, 0.35))
    picket = upright(polygon([(-0.16, 0), (0.16, 0), (0.16, 0.92), (0, FENCE_HEIGHT), (-0.16, 0.92)]))
    sides = np.linspace(0.25 - half, half - 0.25, round(2 * half / 0.55))
    pickets = np.concatenate([moved(picket, (side, 0, 0)) for side in sides])
    mesh.add(pickets, in_turns(pickets, (colour, mix(colour, WHITE, 0.25)), len(picket)), lit=False)


def add_striped_bar(mesh: MeshBuilder, half: float, heights: tuple[float, float], depth: float, colour: Colour) -> None:
    """Add a bar across the way, whose near face is at the origin."""
    (low, high), sides = heights, np.linspace(-half, half, 2 * round(half / 0.6) + 2)
    for (near, bottom), (far, top) in (((0, low), (0, high)), ((0, high), (depth, high))):
        face = loft([[(side, y, z) for side in sides] for y, z in ((near, bottom), (far, top))])
        mesh.add(face, in_turns(face, (colour, WHITE)))


def add_platform(mesh: MeshBuilder, half: float, length: float, trim: Colour) -> None:
    """Add a floor of boards, whose top is centred on the origin."""
    boards = patch((0.18 - half, half - 0.18), (-length / 2, length / 2), 1, round(length / 0.5))
    mesh.add(boards, in_turns(boards, (PLANK, mix(PLANK, WHITE, 0.25))), lit=False)
    for side in (-1, 1):
        mesh.add(box((side * (half - 0.18), side * half), (-length / 2, length / 2), (-0.4, 0.0)), trim)
    mesh.add(moved(upright(patch((0.18 - half, half - 0.18), (-0.4, 0))), (0, -length / 2, 0)), mix(WOOD, INK, 0.2))


def rope(path: Points, radius: float) -> Points:
    """Return a thin rod through points (n, 3) that run roughly along the track."""
    corners = radius * np.array([(-1, 0, 0), (0, 0, 1), (1, 0, 0), (0, 0, -1), (-1, 0, 0)])
    return loft(path[:, None] + corners)
