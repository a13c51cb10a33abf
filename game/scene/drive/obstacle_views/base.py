"""What the views of Drive's obstacles share: the star, signs, paint, and the look of having given way."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.round import DriveRound
from game.scene.drive.stars import DriveStar, StarShapes
from game.scene.drive.track_space import TrackSpace, as_paint
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, Points, disc, moved, post, set_visible, upright
from game.scene.geometry.symbols import arrow
from game.scene.palette import INK, LEAF, WHITE, Colour, World, mix
from game.scene.track.parts import ScenePart

ObstacleT = TypeVar("ObstacleT", bound=Obstacle)
SIDES = (-1, 1)
SMOOTHING_S = 0.03
"""A frame holds sometimes one step of the rules and sometimes two. Easing by this time constant hides the jitter."""
_SIGN_RADIUS, _SIGN_HEIGHT = 0.62, 1.75


@dataclass(frozen=True, slots=True)
class Stage:
    """Where the views of one scene are built, and what they show."""

    parent: Node
    space: TrackSpace
    round: DriveRound
    world: World
    stars: StarShapes
    reduced_motion: bool


class ObstacleView(ScenePart, Generic[ObstacleT]):
    """Draws one obstacle and its star. Its node lies at the world's origin."""

    sight = 38.0
    shows_reach: ClassVar[bool] = False
    """Whether the sphere must touch the star. Otherwise the star comes to it, and has no ring."""

    def __init__(self, stage: Stage, obstacle: ObstacleT) -> None:
        super().__init__(stage.parent.attach_new_node(obstacle.kind), obstacle.start, obstacle.end)
        self.stage, self.space, self.obstacle = stage, stage.space, obstacle
        self.star = DriveStar(self.node, stage.space, stage.round, obstacle, stage.stars, ring=self.shows_reach)
        self.time = 0.0
        """The seconds for idle movements. With reduced motion they stand still."""
        self._fixed, self._paint, self._signs = MeshBuilder(), MeshBuilder(), MeshBuilder()
        self._way_through: Node | None = None
        self.build()
        self._fixed.attach(self.node, "fixed")
        self._hints = self.node.attach_new_node("hints")
        self._signs.attach(self._hints, "signs")
        as_paint(self._paint.attach(self._hints, "marks"), 3)

    def build(self) -> None:
        """Add the fixed parts and the paint, and attach the moving parts to `self.node`."""

    def move(self, dt: float) -> None:
        """Move the moving parts towards where the rules have them. An infinite `dt` puts them there."""

    def update(self, dt: float) -> None:
        if math.isfinite(dt) and not self.stage.reduced_motion:
            self.time += dt
        self.move(dt)
        self.star.update(dt, self.time)
        if self.obstacle.gave_way and self._way_through is None:
            self._hints.hide()
            self._way_through = self._build_way_through()

    def add(self, shape: Points, colour: ArrayLike, *, lit: bool = True) -> None:
        """Add a fixed shape, given in the track's coordinates."""
        self._fixed.add(self.space.bend(shape), colour, lit=lit)

    def paint(self, shape: Points, colour: ArrayLike, side: float = 0.0, distance: float = 0.0) -> None:
        """Paint a hint on the deck. Hints and signs go once the obstacle has given way."""
        self._paint.add(self.space.bend(moved(shape, (side, distance, 0))), colour, lit=False)

    def add_signs(self, picture: Points, colour: Colour, distance: float, half: float, middle: float = 0.0) -> None:
        """Add a round sign on each side of the way, since a patient may overlook one side."""
        for side in SIDES:
            x = middle + side * (half + 0.15)
            self._signs.add(
                self.space.bend(post(0.06, _SIGN_HEIGHT, (x, distance + 0.12, 0), 5)), mix(INK, WHITE, 0.25)
            )
            for shape, paint in _sign_face(picture, colour):
                self._signs.add(
                    self.space.bend(moved(shape * _SIGN_RADIUS, (x, distance, _SIGN_HEIGHT))), paint, lit=False
                )

    def new_mesh(self) -> MeshBuilder:
        """Return a builder for a moving part, which will face along the track."""
        return MeshBuilder(self.space.line.heading(self.obstacle.at))

    def _build_way_through(self) -> Node:
        """Paint green arrows, which say that rolling on is enough now."""
        mesh, obstacle = MeshBuilder(), self.obstacle
        for distance in np.arange(obstacle.start + 1, obstacle.end - 0.5, 1.8):
            decks = [deck for deck in obstacle.decks if deck.start <= distance < deck.end]
            for middle in [sum(deck.edges_at(distance)) / 2 for deck in decks] or [0.0]:
                mesh.add(self.space.bend(moved(arrow() * 0.9, (middle, distance, 0))), LEAF, lit=False)
        return as_paint(mesh.attach(self.node, "way through"), 5)


class Sinking:
    """A part that sinks `depth` metres into the deck when it is no longer in the way, and is then hidden."""

    def __init__(self, node: Node, depth: float) -> None:
        self.node, self._depth, self._top, self._sunk = node, depth, node.get_z(), 0.0

    def update(self, sunk: float, dt: float, seconds: float = 0.12) -> None:
        """Move towards the share `sunk` of the depth."""
        if abs(sunk - self._sunk) > 0.002:
            self._sunk += (sunk - self._sunk) * easing(dt, seconds)
            self.node.set_z(self._top - self._depth * self._sunk)
            set_visible(self.node, self._sunk < 0.97)


class SizedPaint:
    """Paint whose size the demands set. It is made anew when they change, which is at most once for each obstacle."""

    def __init__(self, parent: Node, name: str, draw: Callable[[MeshBuilder, float], None]) -> None:
        self.node = as_paint(parent.attach_new_node(name), 1)
        self._draw, self._size = draw, math.nan

    def show(self, size: float) -> None:
        if size != self._size:
            self._size, mesh = size, MeshBuilder()
            self._draw(mesh, size)
            self.node.get_children().detach()
            mesh.attach(self.node, "paint")


def _sign_face(picture: Points, colour: Colour) -> list[tuple[Points, Colour]]:
    """Return the layers of an upright sign of radius 1, with a white picture."""
    layers = (disc(1, 0.86), WHITE), (disc(0.87), colour), (picture * 0.76, WHITE)
    return [(moved(upright(shape), (0, -0.05 * depth, 0)), paint) for depth, (shape, paint) in enumerate(layers)]
