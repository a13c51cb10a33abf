"""Shows the garden in the left half of the view: all of it, or one day's thing from near."""

import math
from collections.abc import Callable

import numpy as np
from panda3d.core import LPoint3, LVector3

from game.scene.effects.particles import Burst, Particles
from game.scene.environment import Environment
from game.scene.garden import buildings, plants
from game.scene.garden.sketch import COLOURS, SAND, Sketch
from game.scene.garden.things import BEACH, DESIGNED_DAYS, ISLAND_RADIUS, ISLANDS, Thing, thing_of
from game.scene.geometry.easing import easing, smoothstep
from game.scene.geometry.mesh import MeshBuilder, Node, disc, lathe, loft, moved, set_visible, shaded
from game.scene.landscape.scatter import Landscape
from game.scene.palette import GOLD, INK, MEADOW, WHITE, mix

_PITCH, _FIELD_OF_VIEW = -19.0, 48.0
# For each number of islands, this is the point looked at and its distance, at which they all fit.
_OVERVIEWS = (
    ((0, 0, 0.8), 14.5),
    ((-2.9, 3, 2.2), 22.0),
    ((0, 3, 2.4), 25.0),
    ((0, 5, 4.0), 29.0),
    ((-1.8, 5, 4.2), 31.0),
    ((0, 5, 4.4), 33.0),
)
_NEAR = 13.0  # A single thing is seen from this distance.
_CLOUDS = ((-12, 8, -9, 1.2), (9, 0, -10, 1.1), (24, 20, -9, 1.5), (2, 30, -8, 1.6), (-22, 34, -3, 1.5))
_MOST_SMALL_THINGS = 300  # The shores hold no more, so the oldest flowers give way to the newest.
_OPENS_S = (0.9, 2.0)  # In a celebration, the bud gives way to the new thing between these times.
_CONFETTI = Burst("confetti", (*COLOURS.values(), WHITE), 70, 0.09, 3.5, 0.3, (0.5, 3.0), (1.5, 4.5), 0.7)


class GardenScene:
    """A garden of `size` things, each in the colour that `colour_of` names for its day.

    `bud` is how far the next one has grown, from 0 to 1, or None if there is no bud.
    """

    def __init__(
        self,
        root: Node,
        camera: Node,
        size: int,
        bud: float | None,
        colour_of: Callable[[int], str],
        *,
        reduced_motion: bool = False,
    ) -> None:
        random = np.random.default_rng(4)
        self._colour_of, self._reduced_motion = colour_of, reduced_motion
        self._environment = Environment(root, camera, MEADOW, random, field_of_view=_FIELD_OF_VIEW, shift=-0.25)
        self._root = self._environment.root.attach_new_node("garden")
        self._particles = Particles(self._environment.root, camera, reduced_motion=reduced_motion)
        self._time = 0.0
        self._opening: tuple[int, Node, float] | None = None
        landscape = Landscape(self._environment.hazy, MEADOW, random)
        cloud = landscape.builder.low_scenery()
        for *spot, scale in _CLOUDS:
            landscape.place(cloud, np.array(spot), scale, 9 * spot[0])
        self._islands = thing_of(min(max(size + (bud is not None), 1), DESIGNED_DAYS))[0] + 1
        for island in range(self._islands):
            _island(island, random).attach(self._root, "island").set_pos(*ISLANDS[island])
        sketch = Sketch(COLOURS[colour_of(0)])
        buildings.fence_and_can(sketch)
        sketch.attach(self._root, "fence")
        days = (day for day in range(1, size + 1) if day <= DESIGNED_DAYS or day > size - _MOST_SMALL_THINGS)
        self._things = {day: self._build(day) for day in days}
        if bud is not None:
            self._things[size + 1] = self._build_bud(size + 1, bud)
        self._find_moving_parts()
        self.look_at(None, at_once=True)

    def look_at(self, day: int | None, *, at_once: bool = False) -> None:
        """Move near to one day's thing or bud, or with None to where the whole garden is seen."""
        if day is None:
            target, distance = LPoint3(*_OVERVIEWS[self._islands - 1][0]), _OVERVIEWS[self._islands - 1][1]
        else:
            island, thing = thing_of(day)
            target, distance = LPoint3(*ISLANDS[island]) + LVector3(0.6 * thing.x, 0.6 * thing.y, 1.3), _NEAR
        self._goal = target + LVector3(0, -math.cos(math.radians(_PITCH)), -math.sin(math.radians(_PITCH))) * distance
        if at_once or self._reduced_motion:
            self._eye = LPoint3(self._goal)
        self.update(0.0)

    def point_at(self, day: int) -> None:
        """Hang a marker over one day's thing or bud, in place of any earlier marker."""
        self._root.find_all_matches("marker").detach()
        sketch = Sketch(GOLD)
        arrow = sketch.part("bob")
        arrow.flat((0, 0, 0), [(0, 0), (0.4, 0.55), (-0.4, 0.55)], INK)
        arrow.flat((0, -0.03, 0.12), [(0, 0), (0.26, 0.36), (-0.26, 0.36)], GOLD)
        bounds = self._things[day].get_tight_bounds(self._root) if day in self._things else None
        if bounds:
            marker = sketch.attach(self._root, "marker")
            marker.set_pos(self._things[day].get_x(), bounds[0].y, bounds[1].z + 0.2)
            marker.set_scale((self._goal - marker.get_pos()).length() / _NEAR)  # It is as large from any distance.
        self._find_moving_parts()

    def celebrate(self, day: int) -> None:
        """Show that day's thing coming out of its bud."""
        self.look_at(day, at_once=True)
        self.point_at(day)
        if not self._reduced_motion:
            self._opening = day, self._build_bud(day, 1.0), self._time
            self.update(0.0)

    def recolour(self, day: int) -> None:
        """Build that day's thing again, in the colour that it has now."""
        if day in self._things:
            self._things[day].remove_node()
            self._things[day] = self._build(day)
            self._find_moving_parts()

    def update(self, dt: float) -> None:
        if not self._reduced_motion:
            self._time += dt
            self._move_parts()
            self._open_bud()
        self._eye += (self._goal - self._eye) * easing(dt, 0.45)
        self._environment.camera.set_pos_hpr(self._environment.root, self._eye, (0, _PITCH, 0))
        self._environment.update()
        self._particles.update(dt)

    def destroy(self) -> None:
        self._environment.destroy()

    def _build(self, day: int) -> Node:
        island, thing = thing_of(day)
        sketch = Sketch(COLOURS[self._colour_of(day)])
        thing.draw(sketch)
        return self._stand(sketch, f"day {day}", island, thing, thing.scale)

    def _build_bud(self, day: int, share: float) -> Node:
        sketch = Sketch(COLOURS[self._colour_of(day)])
        plants.bud(sketch)
        return self._stand(sketch, "bud", *thing_of(day), 0.5 + 0.75 * share)

    def _stand(self, sketch: Sketch, name: str, island: int, thing: Thing, scale: float) -> Node:
        node = sketch.attach(self._root, name)
        node.set_pos(LPoint3(*ISLANDS[island]) + LVector3(thing.x, thing.y, 0))
        node.set_scale(scale)
        return node

    def _find_moving_parts(self) -> None:
        self._moving = [(part, part.get_tag("motion")) for part in self._root.find_all_matches("**/=motion")]

    def _move_parts(self) -> None:
        for index, (part, motion) in enumerate(self._moving):
            wave = math.sin(1.3 * self._time + 2.4 * index)
            if motion == "bob":
                part.set_z(0.07 * wave)
            elif motion == "spin":
                part.set_h(20 * self._time % 360)
            else:
                part.set_r(4 * wave if motion == "sway" else 14 * self._time % 360)

    def _open_bud(self) -> None:
        if not self._opening:
            return
        day, bud, began = self._opening
        share = smoothstep(self._time - began, *_OPENS_S)
        if share and not bud.is_hidden():
            bud.hide()
            self._particles.emit(_CONFETTI, bud.get_pos() + LVector3(0, 0, 1))
        # The thing swells a little past its size before it settles. A scale of 0 could not be inverted.
        self._things[day].set_scale(max(thing_of(day)[1].scale * (share + 0.35 * math.sin(math.pi * share)), 0.001))
        set_visible(self._root.find("marker"), share == 1)
        if share == 1:
            self._opening = None


def _island(number: int, random: np.random.Generator) -> MeshBuilder:
    """Build bare land, whose top is at height 0. Its rock is shallow, so that it hides little of the islands below."""
    mesh, radius, sides = MeshBuilder(world=MEADOW), ISLAND_RADIUS, 16
    ground = SAND if number == BEACH else MEADOW.ground
    turf = lathe([(radius, -0.35), (radius + 0.12, -0.15), (radius, 0), (0, 0)], sides)
    mesh.add(turf, np.array(ground) * random.normal(1, 0.012, (len(turf), 1, 1)))
    angles = np.linspace(0, math.tau, sides + 1)
    rings = np.array(
        [
            np.stack([reach * np.cos(angles), reach * np.sin(angles), height + 0 * angles], axis=1)
            for reach, height in ((0, -3.9), (0.45 * radius, -2.7), (0.85 * radius, -1.4), (radius - 0.05, -0.3))
        ]
    )
    rings[1:3] += random.normal(0, 0.2, (2, sides, 3))[:, np.arange(sides + 1) % sides]
    rock = loft(rings)
    tip = mix(MEADOW.rock, MEADOW.sky, 0.5)
    mesh.add(
        rock, shaded(rock[..., 2], (-3.9, -1.2), (tip, MEADOW.rock)) * random.normal(1.15, 0.05, (len(rock), 1, 1))
    )
    for angle, reach in zip(random.uniform(0, math.tau, 26), random.uniform(1.2, radius - 0.3, 26), strict=True):
        daisy = moved(disc(0.07, sides=5), (reach * math.cos(angle), reach * math.sin(angle), 0.025))
        mesh.add(daisy, WHITE, lit=False)
    return mesh
