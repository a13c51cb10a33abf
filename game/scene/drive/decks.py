"""The decks of a Drive course, with their rails, their open edges and the lines at the start and the finish."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby

import numpy as np
from numpy.random import Generator

from game.rules.drive.course import START
from game.rules.drive.obstacles.base import Obstacle
from game.rules.drive.obstacles.effort import Firefly, RopeBridge
from game.rules.drive.parts import FIXED_RAIL, PLANK_RAIL, Deck
from game.scene.drive.surfaces import add_surface
from game.scene.drive.track_space import TrackSpace, as_floor, as_paint, in_turns, patch
from game.scene.geometry.easing import easing
from game.scene.geometry.mesh import MeshBuilder, Node, Points, box, lathe, loft, moved, set_visible, turned
from game.scene.geometry.symbols import chevron
from game.scene.landscape.night import add_lantern
from game.scene.palette import INK, WHITE, WOOD, Colour, World, mix, rgb
from game.scene.track.parts import ScenePart
from game.system.quality import show_from

THICKNESS = 0.55
RAIL_WIDTH, _RAIL_HEIGHT = 0.26, 0.34
DANGER = rgb(0xE23B32), WHITE
"""Stripes in these colours mark every edge from which the sphere can fall."""
PLANK = mix(WOOD, rgb(0xF0B878), 0.6)
_DUSK = rgb(0x39407E)  # The firefly's stretch is dark, so that its pool of light shows.
_STRIPE = 0.3
_LEFT, _RIGHT = 0, 1


class DeckView(ScenePart):
    """The decks of one obstacle, or of the roads between two."""

    sight = 58.0

    def __init__(
        self,
        parent: Node,
        space: TrackSpace,
        world: World,
        decks: Sequence[Deck],
        obstacle: Obstacle | None,
        random: Generator,
    ) -> None:
        super().__init__(parent.attach_new_node("deck"), decks[0].start, max(deck.end for deck in decks))
        self._space, self._world = space, world
        self._rail_starts = {
            (deck.start, deck.edges_at(deck.start)[edge], deck.rails[edge])
            for deck in decks
            for edge in (_LEFT, _RIGHT)
        }
        mesh, paint = MeshBuilder(), MeshBuilder()
        # A rope bridge sways, so its own view draws it.
        for deck in (deck for deck in decks if not (isinstance(obstacle, RopeBridge) and deck.start == obstacle.at)):
            add_surface(mesh, space, deck, world, random, _boards_of(deck, obstacle))
            self._add_ends(mesh, paint, deck, decks)
            self._add_lean_arrows(paint, deck)
            for edge in (_LEFT, _RIGHT):
                mesh.add(self._along(deck, edge, [(0, 0), (0, -THICKNESS)]), world.skirt)
                if deck.rails[edge] == FIXED_RAIL:
                    self._add_rail(mesh, deck, edge)
        self._add_start_and_finish(mesh, paint, decks)
        as_floor(mesh.attach(self.node, "boards"))
        as_paint(paint.attach(self.node, "marks"))
        self._rails: list[_MovingRail] = []
        if obstacle:
            for rail in sorted({rail for deck in decks for rail in deck.rails} - {FIXED_RAIL}):
                self._rails.append(self._build_moving_rail(decks, rail, partial(obstacle.rail_stands, rail)))
            if world.lamps:
                self._build_lanterns(decks[0])

    def update(self, dt: float) -> None:
        for rail in self._rails:
            rail.update(dt)

    def _along(self, deck: Deck, edge: int, profile: list[tuple[float, float]], spacing: float = 1.0) -> Points:
        """Return a strip along an edge. `profile` lists (outwards, upwards) points, from the inside over the top."""
        path = np.array([(deck.edges_at(distance)[edge], distance, 0) for distance in deck.rows(spacing)])
        ahead = (path[-1] - path[0]) / np.linalg.norm(path[-1] - path[0])
        outwards = np.array([ahead[1], -ahead[0], 0]) * (1 if edge == _RIGHT else -1)
        offsets = [outwards * out + (0, 0, up) for out, up in (profile if edge == _RIGHT else profile[::-1])]
        return self._space.bend(loft(path[:, None] + np.array(offsets)))

    def _add_rail(self, mesh: MeshBuilder, deck: Deck, edge: int) -> None:
        colour, high = self._world.kerb, _RAIL_HEIGHT
        mesh.add(self._along(deck, edge, [(0, -0.05), (0.03, high)]), mix(colour, INK, 0.35))
        top = self._along(deck, edge, [(0.03, high), (RAIL_WIDTH, high)])
        mesh.add(top, in_turns(top, (mix(colour, WHITE, 0.12), mix(colour, WHITE, 0.3))))
        mesh.add(self._along(deck, edge, [(RAIL_WIDTH, high), (RAIL_WIDTH, -0.1)]), colour)
        out = RAIL_WIDTH / 2 if edge == _RIGHT else -RAIL_WIDTH / 2
        bollard = turned(lathe([(0.25, -0.1), (0.25, high + 0.14), (0, high + 0.3)], 4), 45)
        # Where the next deck's rail goes on, its own bollard stands at the joint.
        goes_on = (deck.end, deck.edges_at(deck.end)[edge], deck.rails[edge]) in self._rail_starts
        for distance in (deck.start,) if goes_on else (deck.start, deck.end):
            foot = deck.edges_at(distance)[edge] + out, distance, 0
            mesh.add(self._space.bend(moved(bollard, foot)), mix(colour, WHITE, 0.2))

    def _build_moving_rail(self, decks: Sequence[Deck], rail: float, stands: Callable[[], bool]) -> "_MovingRail":
        standing, stripes = MeshBuilder(), MeshBuilder()
        for deck in decks:
            for edge in (_LEFT, _RIGHT):
                if deck.rails[edge] == rail:
                    self._add_rail(standing, deck, edge)
                    strip = self._along(deck, edge, [(-_STRIPE, 0), (0, 0)], 0.6)
                    stripes.add(strip, in_turns(strip, DANGER), lit=False)
        open_edge = as_paint(stripes.attach(self.node, "open edge"))
        return _MovingRail(as_floor(standing.attach(self.node, "rail")), open_edge, stands)

    def _add_ends(self, mesh: MeshBuilder, paint: MeshBuilder, deck: Deck, decks: Sequence[Deck]) -> None:
        """Close and mark the ends of a deck that face a hole."""
        if deck.start != self.start and all(other.end != deck.start for other in decks):
            across = deck.edges_at(deck.start)
            mesh.add(
                self._space.bend(box(across, (deck.start, deck.start + 0.05), (-THICKNESS, -0.01))), self._world.skirt
            )
        if deck.end != self.end and all(other.start != deck.end for other in decks):
            left, right = deck.edges_at(deck.end)
            strip = patch((left, right), (deck.end - _STRIPE, deck.end), round((right - left) / 1.2) * 2 + 1)
            paint.add(self._space.bend(strip), in_turns(strip, DANGER), lit=False)

    def _add_lean_arrows(self, paint: MeshBuilder, deck: Deck) -> None:
        """Paint arrows that point down a leaning deck."""
        for distance in deck.rows(1.5)[1:-1]:
            if abs(lean := self._space.course.lean_at(distance)) > 0.08:
                arrow = turned(chevron() * 0.55, -90 if lean > 0 else 90)
                for side in np.linspace(*deck.edges_at(distance), 5)[1:-1]:
                    paint.add(self._space.bend(moved(arrow, (side, distance, 0))), mix(self._world.kerb, WHITE, 0.35))

    def _add_start_and_finish(self, mesh: MeshBuilder, paint: MeshBuilder, decks: Sequence[Deck]) -> None:
        lines = []
        if self.start == 0:
            lines.append((decks[0], START - 2.0))
            left, right = decks[0].edges_at(0)
            wall = box((left - RAIL_WIDTH, right + RAIL_WIDTH), (-RAIL_WIDTH, 0), (-THICKNESS, _RAIL_HEIGHT))
            mesh.add(self._space.bend(wall), self._world.kerb)
        if self.end == self._space.course.length:
            lines.append((decks[-1], self.end - 1.0))
        for deck, distance in lines:
            columns = round(np.ptp(deck.edges_at(distance))) * 2 + 1  # An odd number makes the rows alternate.
            squares = patch((0, 1), (distance, distance + 1.0), columns, 2)
            lefts, rights = (
                np.interp(squares[..., 1], (deck.start, deck.end), edge) for edge in (deck.left, deck.right)
            )
            squares[..., 0] = lefts + (rights - lefts) * squares[..., 0]
            paint.add(self._space.bend(squares), in_turns(squares, (INK, WHITE)), lit=False)

    def _build_lanterns(self, deck: Deck) -> None:
        mesh, node = MeshBuilder(), self.node.attach_new_node("lanterns")
        for side in deck.edges_at(deck.start):
            x, y, z = self._space.point(side + np.sign(side) * RAIL_WIDTH / 2, deck.start, 0.85)
            add_lantern(mesh, node, (x, y, z), 0.45)
        mesh.attach(node, "paper")
        show_from(node, "light")


class _MovingRail:
    """A rail that rises out of the deck or sinks into it. Stripes mark the edge while it does not stand."""

    def __init__(self, standing: Node, open_edge: Node, stands: Callable[[], bool]) -> None:
        self._standing, self._open_edge, self._stands = standing, open_edge, stands
        self._up = 0.5

    def update(self, dt: float) -> None:
        stands = self._stands()
        if abs(stands - self._up) > 0.01:
            self._up += (stands - self._up) * easing(dt, 0.15)
            self._standing.set_z((_RAIL_HEIGHT + 0.3) * (self._up - 1))
            set_visible(self._standing, self._up > 0.1)
            set_visible(self._open_edge, not stands)


def build_decks(parent: Node, space: TrackSpace, world: World, random: Generator) -> Iterator[DeckView]:
    for obstacle, owned in groupby(space.course.decks(), key=lambda pair: pair[1]):
        yield DeckView(parent, space, world, [deck for deck, _ in owned], obstacle, random)


def _boards_of(deck: Deck, obstacle: Obstacle | None) -> Colour | None:
    if isinstance(obstacle, Firefly) and deck.start >= obstacle.at:
        return _DUSK
    return PLANK if PLANK_RAIL in deck.rails else None
