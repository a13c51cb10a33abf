"""A quiet view of a world that stands behind the menus."""

import math

import numpy as np
from panda3d.core import LPoint3

from game.rules.centre_line import CentreLine, Road
from game.scene.environment import Environment
from game.scene.geometry.mesh import MeshBuilder, Node, post
from game.scene.landscape.scatter import Landscape
from game.scene.palette import WORLDS, World
from game.scene.track.basket import build_basket
from game.scene.track.deck import PAINT_HEIGHT, add_chequers, add_deck
from game.scene.track.rewards import build_star
from game.scene.track.sphere_view import SphereView

_EYE, _PITCH = LPoint3(0, -22.5, 7.8), -13.0
_TRACK_LENGTH, _TRACK_HEIGHT, _SPHERE_RADIUS = 9.0, 2.0, 1.05
# Each plant is (x, y, size). Each land, and each piece of low scenery, is (x, y, z, scale).
_PLANTS = ((-4.9, -1.2, 1.0), (-1.2, 5.2, 1.6), (2.2, 4.9, 1.25), (5.0, 1.6, 1.45), (-2.9, -4.2, 0.7))
_LANDS = (
    (-19, 26, -3, 1.2),
    (17, 10, -6, 1.0),
    (30, 30, -3, 1.5),
    (46, 22, -8, 1.4),
    (36, 58, 0, 1.8),
    (-4, 52, -2, 1.5),
)
_LOW_SCENERY = ((-9, 10, -14, 1.2), (10, -2, -14, 1.1), (27, 10, -14, 1.4), (16, 34, -14, 1.3))


class WorldBackdrop:
    """An island with a short track, the sphere and a basket, in the left half of the view."""

    def __init__(self, root: Node, camera: Node, world: str, *, reduced_motion: bool = False) -> None:
        colours, random = WORLDS[world], np.random.default_rng(4)
        self._reduced_motion, self._time = reduced_motion, 0.0
        self._environment = Environment(root, camera, colours, random, field_of_view=48, shift=-0.25)
        self._landscape = landscape = Landscape(self._environment.hazy, colours, random)
        builder = landscape.builder
        island = builder.new_mesh()
        builder.add_land(island, 6.2)
        for x, y, size in _PLANTS:
            builder.add_plant(island, np.array([x, y, 0.0]), size)
        for foot in builder.spots(14, 3.6, 5.4):
            builder.add_ground_detail(island, foot)
        island.attach(self._environment.root, "island")
        lands, low = [builder.land(3), builder.land(4)], builder.low_scenery()
        for index, (*spot, scale) in enumerate(_LANDS):
            landscape.place(lands[index % 2], np.array(spot), scale, 12 * index - 30)
        for *spot, scale in _LOW_SCENERY:
            landscape.place(low, np.array(spot), scale, 9 * spot[0])
        landscape.place(builder.landmark(), np.array([13.0, 30, -1]), 1.4)
        landscape.place(builder.floating_scenery(), np.array([-7.0, 16, 6]), floating=True)
        self._build_track(colours)
        self.update(0.0)

    def update(self, dt: float) -> None:
        if not self._reduced_motion:
            self._time += dt
            self._landscape.update(dt)
        distance = 3.6 + 1.2 * math.sin(self._time * 0.6)
        line, heading = self._line, self._line.heading(distance)
        self._sphere_view.place(
            line.point(0, distance, _TRACK_HEIGHT + _SPHERE_RADIUS), heading, distance / _SPHERE_RADIUS, _SPHERE_RADIUS
        )
        self._sphere_view.cast_shadow(
            line.point(0, distance, _TRACK_HEIGHT + 6 * PAINT_HEIGHT), heading, 0, _SPHERE_RADIUS, 1
        )
        self._star.set_h(self._environment.root, 35 * math.sin(self._time * 0.8))
        self._environment.camera.set_pos_hpr(self._environment.root, _EYE, (0, _PITCH, 0))
        self._environment.update()

    def destroy(self) -> None:
        self._environment.destroy()

    def _build_track(self, world: World) -> None:
        self._line = line = CentreLine([Road(0, _TRACK_LENGTH, 0, turn=50)], _TRACK_LENGTH)
        track, mesh = self._environment.root.attach_new_node("track"), MeshBuilder(-100)
        add_deck(mesh, line, world, (0, _TRACK_LENGTH), _TRACK_HEIGHT)
        add_chequers(mesh, line, _TRACK_LENGTH - 0.9, _TRACK_HEIGHT)
        for spot in line.bend([(side, distance, 0) for side in (-1.2, 1.2) for distance in (3.5, _TRACK_LENGTH - 0.8)]):
            mesh.add(post(0.16, _TRACK_HEIGHT - 0.1, spot), world.skirt)
        mesh.attach(track, "deck")
        basket = line.anchor(track, "basket", _TRACK_LENGTH + 1.6, 0.12)
        track.set_h(-100)
        track.set_pos(LPoint3(2.3, -2.4, 0.12) - basket.get_pos(self._environment.root))
        build_basket(basket, -basket.get_h(self._environment.root) - 25)
        self._sphere_view = SphereView(track)
        self._star = build_star()
        self._star.reparent_to(line.anchor(track, "star", 7.2, _TRACK_HEIGHT + 1.9))
        self._star.set_scale(2.0)
