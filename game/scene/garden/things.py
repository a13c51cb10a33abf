"""What each full day brings, and where it stands. Seven things fill an island, and then the next island appears."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from game.scene.garden import animals, buildings, plants
from game.scene.garden.sketch import Sketch

ISLAND_RADIUS = 4.2
ISLANDS = ((0, 0, 0), (-5.4, 8, 3.0), (5.4, 8, 3.4), (0, 16, 7.0), (-10.2, 17, 7.8), (10.2, 17, 8.2))
"""The middle of each island. Those behind are higher, so that none hides another."""
BEACH = 4  # This island is of sand.

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # Steps of this angle never come back to the same place.


@dataclass(frozen=True)
class Thing:
    """A thing at (x, y) from the middle of its island. Tall ones stand at the back, where y is greater."""

    title: str
    draw: Callable[[Sketch], None]
    x: float
    y: float
    scale: float = 1.0


_BY_ISLAND = (
    (
        Thing("A tree in bloom", plants.blossom_tree, -1.1, 1.9, 1.1),
        Thing("Tulips", plants.tulips, 1.6, -2.2),
        Thing("A bench", buildings.bench, 0.1, 0),
        Thing("A cat", animals.cat, -0.8, -2.5, 1.15),
        Thing("Sunflowers", plants.sunflowers, 3.0, -0.3),
        Thing("A bird house", animals.bird_house, -2.9, -0.6),
        Thing("A rose arch", plants.rose_arch, 1.8, 2.3),
    ),
    (
        Thing("A lily pond", plants.lily_pond, 0, -0.9),
        Thing("A duck", animals.duck, -0.5, -1.0, 1.1),
        Thing("A willow", plants.willow, -1.8, 2.2),
        Thing("A frog", animals.frog, -2.8, -1.3, 1.1),
        Thing("A boat", buildings.sailing_boat, 0.95, -0.6, 1.1),
        Thing("Lanterns", buildings.lanterns, 3.1, -0.6),
        Thing("A summer house", buildings.summer_house, 1.3, 2.4),
    ),
    (
        Thing("A cottage", buildings.cottage, 0.2, 2.3),
        Thing("A dog", animals.dog, 0.9, -0.6, 1.15),
        Thing("A fruit tree", plants.fruit_tree, -2.5, 1.7),
        Thing("A tea table", buildings.tea_table, -2.4, -1.0),
        Thing("Butterflies", animals.butterflies, 2.3, -2.0),
        Thing("A swing", buildings.swing, 2.7, 1.2),
        Thing("A well", buildings.well, -0.6, -3.0, 0.8),
    ),
    (
        Thing("A windmill", buildings.windmill, 0, 2.3, 1.15),
        Thing("A sheep", animals.sheep, 0.2, -0.4, 1.15),
        Thing("Pumpkins", plants.pumpkins, -2.2, -1.7, 1.1),
        Thing("A hen and chicks", animals.hen, 0, -2.8, 1.1),
        Thing("Bees", animals.beehive, 2.7, 1.0, 1.1),
        Thing("A rabbit", animals.rabbit, 2.3, -1.8, 1.1),
        Thing("A scarecrow", buildings.scarecrow, -2.6, 1.0, 1.1),
    ),
    (
        Thing("A lighthouse", buildings.lighthouse, 0, 2.6, 1.15),
        Thing("A sandcastle", buildings.sandcastle, 0, -0.6, 1.1),
        Thing("A palm", plants.palm, -2.7, 1.4),
        Thing("A turtle", animals.turtle, 0.9, -2.8, 1.1),
        Thing("A beach hut", buildings.beach_hut, 2.1, 1.3),
        Thing("A flamingo", animals.flamingo, -2.1, -1.8),
        Thing("A kite", buildings.kite, 3.2, -0.9),
    ),
    (
        Thing("A fountain", buildings.fountain, 0.2, -2.6),
        Thing("A tent", buildings.tent, -2.5, 1.1),
        Thing("Balloons", buildings.balloons, 2.6, -1.8),
        Thing("A merry-go-round", buildings.merry_go_round, 2.2, 0.9),
        Thing("A peacock", animals.peacock, -2.1, -1.8),
        Thing("A big wheel", buildings.big_wheel, -0.2, 2.6, 1.1),
        Thing("A rainbow", buildings.rainbow, 0, 3.4),
    ),
)
_PLACED = [(island, thing) for island, things in enumerate(_BY_ISLAND) for thing in things]
DESIGNED_DAYS = len(_PLACED)


def thing_of(day: int) -> tuple[int, Thing]:
    """Return the island and the thing of full day number `day`, counted from 1.

    After the designed days, flowers and toadstools fill the islands' shores, on each island in turn.
    """
    if day <= DESIGNED_DAYS:
        return _PLACED[day - 1]
    turn, island = divmod(day - DESIGNED_DAYS - 1, len(ISLANDS))
    angle, reach = turn * _GOLDEN_ANGLE - 1.2, ISLAND_RADIUS - 0.35
    title, draw = ("A toadstool", plants.toadstool) if (turn + island) % 4 == 3 else ("A flower", plants.flower)
    return island, Thing(title, draw, reach * math.cos(angle), reach * math.sin(angle), 1.25)
