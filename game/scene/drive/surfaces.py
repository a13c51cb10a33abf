"""The top of a deck. Each surface has a pattern of its own, which shows speed and does not rely on colour."""

import numpy as np
from numpy.random import Generator

from game.rules.drive.parts import Deck
from game.scene.drive.track_space import TrackSpace
from game.scene.geometry.mesh import MeshBuilder, Points, loft
from game.scene.palette import WOOD, Colour, World, mix, rgb

_ICE = rgb(0x8FD8F5), rgb(0xB4E9FB), rgb(0x74C6EF), rgb(0xD9F6FF), rgb(0x9FE0F8)
_SAND_CREST, _SAND_TROUGH = rgb(0xF6CB6E), rgb(0xD99A45)
_BOARD, _FACET, _RIPPLE = 0.9, 1.4, 0.9  # These are the patterns' lengths along the track, in metres.


def add_surface(
    mesh: MeshBuilder, space: TrackSpace, deck: Deck, world: World, random: Generator, boards: Colour | None = None
) -> None:
    """Add the deck's top. Wood has the world's own colour, unless that of its `boards` is given."""
    if deck.surface == "ice":
        shape, colours = _ice(deck, random)
    elif deck.surface == "sand":
        shape, colours = _sand(deck)
    else:
        shape, colours = _wood(deck, boards or mix(world.deck, WOOD, 0.0 if world.lamps else 0.05), random)
    mesh.add(space.bend(shape), colours * _shade(space, shape), lit=False)


def _grid(deck: Deck, row_length: float, column_width: float) -> Points:
    """Return points (rows, columns, 3) that cover the deck from edge to edge."""
    distances = np.array(deck.rows(row_length))
    left, right = np.array([deck.edges_at(distance) for distance in distances]).T
    sides = np.linspace(left, right, max(round((right - left).max() / column_width), 1) + 1, axis=1)
    return np.stack([sides, distances[:, None] + 0 * sides, 0 * sides], axis=-1)


def _wood(deck: Deck, colour: Colour, random: Generator) -> tuple[Points, Points]:
    """Boards lie across the track, with staggered joints. Each darkens towards its far edge, in place of a seam."""
    grid = _grid(deck, _BOARD, 2.4)
    rows, columns = np.indices((len(grid) - 1, grid.shape[1] - 1))
    tones = random.uniform(0, 0.035, rows.shape)[rows, (columns + rows % 2) // 2] + 0.035 * (rows % 2)
    darkness = tones[..., None] + 0.05 * np.array([0, 0, 1, 0, 1, 1])
    return loft(grid), np.array(colour) * (1 - darkness.reshape(-1, 3, 1) * (0.55, 1.1, 1.7))


def _ice(deck: Deck, random: Generator) -> tuple[Points, Points]:
    """Ice is broken into uneven facets that glint."""
    grid = _grid(deck, _FACET, _FACET)
    grid[1:-1, 1:-1, :2] += random.uniform(-0.3, 0.3, grid[1:-1, 1:-1, :2].shape)
    shape = loft(grid)
    facets = np.array(_ICE)[random.integers(len(_ICE), size=len(shape))][:, None]
    return shape, facets + (1 - facets) * np.array([0.45, 0, 0])[:, None]


def _sand(deck: Deck) -> tuple[Points, Points]:
    """Sand lies in wavy ripples."""
    grid = _grid(deck, _RIPPLE, 0.55)
    grid[1:-1, :, 1] += 0.2 * np.sin(2.6 * grid[1:-1, :, 0] + 0.9 * grid[1:-1, :, 1])
    shape = loft(grid)
    ripple = np.array([_SAND_TROUGH, _SAND_CREST])[[0, 0, 1, 0, 1, 1]]
    return shape, np.tile(ripple, (len(shape) // 2, 1)).reshape(-1, 3, 3)


def _shade(space: TrackSpace, shape: Points) -> Points:
    """Darken slopes, and the lower side of a leaning deck, by more than the sun would."""
    side, distance = shape[..., 0], shape[..., 1]
    climb = (
        space.line.bend(shape + np.array((0, 0.5, 0)))[..., 2] - space.line.bend(shape - np.array((0, 0.5, 0)))[..., 2]
    )
    lean = space.lean(distance)
    darkness = 0.42 * np.abs(climb) + np.clip(0.5 * np.abs(lean) + 0.16 * side * lean, 0, 0.3)
    return np.asarray(1 - np.minimum(darkness, 0.4)[..., None] * (0.55, 0.8, 0.95))
