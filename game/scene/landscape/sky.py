"""Each world's sky. It is painted back to front on a dome that travels with the camera."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from game.scene.geometry.mesh import (
    MeshBuilder,
    Node,
    Points,
    disc,
    lathe,
    loft,
    moved,
    polygon,
    shaded,
    turned,
    upright,
)
from game.scene.geometry.symbols import star
from game.scene.palette import WHITE, Colour, World, mix, rgb
from game.system.quality import Quality, show_from

HAZE_START = 27.0
SIGHT: dict[Quality, float] = {"full": 105.0, "light": 84.0, "plain": 70.0}
"""Haze begins at `HAZE_START` and hides everything at this distance, beyond which nothing is drawn."""
_RADIUS = 60.0
_DEPTHS_FROM = -20.0  # Below the full quality, the sky under this angle is left to the colour of the cleared window.


def depths_colour(world: World) -> Colour:
    """Return the colour of the sky at the lower rim of its dome, where the part that may be left out begins."""
    return mix(world.depths, world.horizon, 0.26)


def build_sky(parent: Node, world: World, random: Generator) -> Node:
    """Build the sky, with its sun or moon ahead, near the Y axis."""
    lights, ridges, rim = MeshBuilder(), (MeshBuilder(), MeshBuilder()), depths_colour(world)
    {"meadow": _day, "canyon": _sunset, "night": _night}[world.name](lights, ridges, world, random)
    sky = parent.attach_new_node("sky")
    depths = _band((-90, -45, _DEPTHS_FROM), (world.depths, world.depths, rim)).attach(sky, "depths")
    show_from(depths, "full")
    low = mix(world.depths, world.horizon, 0.62)
    colours = rim, low, world.horizon, world.horizon, world.sky, world.zenith, world.zenith
    dome = _band((_DEPTHS_FROM, -13, -6, 0.5, 9, 24, 90), colours).attach(sky, "dome")
    far_ridge, near_ridge = (ridge.attach(sky, "skyline") for ridge in ridges)
    show_from(near_ridge, "full")
    show_from(blended := lights.attach_transparent(sky, "lights"), "light")
    layers = depths, dome, blended, far_ridge, near_ridge
    for order, layer in enumerate(layers):
        layer.set_bin("background", order)
    sky.set_depth_write(False)
    sky.set_depth_test(False)
    return sky


def _band(degrees: tuple[float, ...], colours: tuple[Colour, ...]) -> MeshBuilder:
    """Return a part of the dome that has these colours at these rising angles above the horizon."""
    mesh, angles = MeshBuilder(), np.radians(degrees)
    shape = lathe(np.stack([np.cos(angles), np.sin(angles)], axis=1)[::-1], 16)
    mesh.add(shape * _RADIUS, shaded(shape[..., 2], np.sin(angles), colours), lit=False)
    return mesh


def _day(lights: MeshBuilder, ridges: Sequence[MeshBuilder], world: World, random: Generator) -> None:
    for bearing in np.arange(0, 360, 36) + random.uniform(0, 24, 10):
        _cumulus(lights, bearing, random.uniform(5, 12), random.uniform(1.0, 1.9), random)
    for skyline, tallest, depth in zip(ridges, (6.5, 3.2), (0.42, 0.62), strict=True):
        heights = tallest * np.resize((1, 0.35), 56) * random.uniform(0.3, 1, 56)
        _ridge(
            skyline, np.linspace(0, 360, 57)[:-1] + tallest, heights, world, mix(world.horizon, rgb(0x5A94CC), depth)
        )


def _sunset(lights: MeshBuilder, ridges: Sequence[MeshBuilder], world: World, random: Generator) -> None:
    bearing, height = random.uniform(-14, 14), random.uniform(5, 7.5)
    _halo(lights, bearing, height, 13, rgb(0xFFE9A8), 0.9)
    lights.add(_in_sky(disc(3.6, sides=32), bearing, height), rgb(0xFFF8D8), lit=False)
    streak = polygon([(-1, 0), (-0.5, -0.5), (0.6, -0.4), (1, 0), (0.3, 0.8), (-0.35, 1)])
    for bearing in np.arange(0, 360, 15) + random.uniform(0, 12, 24):
        shape = _in_sky(streak * (random.uniform(5, 11), random.uniform(0.3, 0.6), 1), bearing, random.uniform(7, 16))
        lights.add(shape, rgb(0xFFD2A6), lit=False, alpha=0.55)
    for skyline, tallest, depth in zip(ridges, (5.0, 2.8), (0.35, 0.6), strict=True):
        bearings = np.arange(0, 360, 18)[:, None] + random.uniform(0, 5, (20, 1)) + (0, 1.6, 2, 8, 8.4, 10.5)
        heights = tallest * random.uniform(0.3, 1, (20, 1)) * (0.08, 0.45, 1, 1, 0.45, 0.08)
        _ridge(
            skyline, bearings.ravel() + 3 * tallest, heights.ravel(), world, mix(world.horizon, rgb(0xB9587A), depth)
        )


def _night(lights: MeshBuilder, ridges: Sequence[MeshBuilder], world: World, random: Generator) -> None:
    speck = polygon([(0, -1), (1, 0), (0, 1), (-1, 0)])
    for index in range(520):
        shape = speck * random.uniform(0.07, 0.14) if index % 14 else star() * random.uniform(0.22, 0.36)
        # Every fourth star is below the horizon, so that the islands float among the stars.
        height = random.uniform(3, 24) if index % 4 else random.uniform(-50, -14)
        lights.add(
            _in_sky(shape, random.uniform(0, 360), height),
            (WHITE, rgb(0xFFE9A8))[index % 2],
            lit=False,
            alpha=0.9 if height > 0 else 0.5,
        )
    for start in np.arange(0, 360, 90) + random.uniform(0, 30):
        _aurora(lights, start, world, random)
    bearing, height = random.uniform(-16, 16), 8.0
    _halo(lights, bearing, height, 9, rgb(0xBFD0FF), 0.7)
    lights.add(_in_sky(disc(3.0, sides=32), bearing, height), rgb(0xFFF9E3), lit=False)
    for x, y, size in ((-1.1, 0.9, 0.7), (1.0, -0.9, 0.85), (0.9, 1.4, 0.4), (-1.0, -1.3, 0.35)):
        lights.add(_in_sky(moved(disc(size, sides=12), (x, y, 0)), bearing, height), rgb(0xE9E2CF), lit=False)
    for skyline, tallest, depth in zip(ridges, (4.5, 2.4), (0.3, 0.5), strict=True):
        heights = tallest * np.resize((1, 0.3), 72) * random.uniform(0.3, 1, 72)
        _ridge(skyline, np.linspace(0, 360, 73)[:-1] + tallest, heights, world, mix(world.horizon, world.zenith, depth))


def _in_sky(shape: Points, bearing: float, height: float) -> Points:
    """Place a flat shape in the sky at a bearing and height in degrees. One of its units is about a degree."""
    return turned(moved(upright(shape), (0, _RADIUS, _RADIUS * math.tan(math.radians(height)))), bearing)


def _halo(mesh: MeshBuilder, bearing: float, height: float, radius: float, colour: Colour, strength: float) -> None:
    shape = lathe([(1, 0), (0.55, 0), (0.25, 0), (0, 0)], 20)
    alpha = strength * (1 - np.linalg.norm(shape, axis=-1)).clip(0) ** 1.6
    mesh.add(_in_sky(shape * radius, bearing, height), colour, lit=False, alpha=alpha)


def _curtain(bearings: Points, rows: list[Points]) -> Points:
    """Return an upright band around the viewer. Each of `rows` holds one height for each bearing."""
    angle = np.radians(bearings)
    return loft([np.stack([_RADIUS * np.sin(angle), _RADIUS * np.cos(angle), row], axis=1) for row in rows])


def _ridge(mesh: MeshBuilder, bearings: Points, heights: Points, world: World, colour: Colour) -> None:
    """Add a closed range of hills along the horizon."""
    heights = np.append(heights, heights[0])
    shape = _curtain(np.append(bearings, bearings[0] + 360), [0 * heights - 2.5, heights])
    mesh.add(shape, shaded(shape[..., 2], (-2.5, heights.max()), (world.horizon, colour)), lit=False)


def _cumulus(mesh: MeshBuilder, bearing: float, height: float, size: float, random: Generator) -> None:
    dome = disc(1, sides=16)[:16]
    for x, radius in ((-2.2, 0.9), (2.3, 0.8), (-0.9, 1.6), (0.9, 1.3)):
        puff = moved(dome * radius * random.uniform(0.9, 1.15), (x, 0, 0))
        mesh.add(_in_sky(puff * size, bearing, height), shaded(puff[..., 1], (0, 1), (rgb(0xDCEEFB), WHITE)), lit=False)


def _aurora(mesh: MeshBuilder, start: float, world: World, random: Generator) -> None:
    along = np.linspace(0, 1, 33)
    hem = 6 + 2.2 * np.sin(along * 9 + random.uniform(0, 6)) + along * random.uniform(-2, 4)
    bearings, rays = start + 85 * along, random.uniform(0.7, 1, len(along))
    shape = _curtain(bearings, [hem - 0.7, hem, hem + 3 * rays, hem + 9 * rays])
    strength = np.sin(along * np.pi).clip(0) ** 0.7 * rays
    green, violet = rgb(0x55F5B5), world.accents[random.integers(1, 3)]
    rows = zip((green, green, mix(green, violet, 0.4), violet), (0, 0.65, 0.3, 0), strict=True)
    paint = [np.column_stack([np.tile(colour, (len(along), 1)), alpha * strength]) for colour, alpha in rows]
    grid = np.array(paint)
    mesh.add(shape, loft(grid[..., :3]), lit=False, alpha=loft(grid[..., 1:])[..., 2])
