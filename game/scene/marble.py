"""The sphere and its shadow."""

import math

import numpy as np
from panda3d.core import AmbientLight, DirectionalLight, LVector3, Material, RescaleNormalAttrib, TransparencyAttrib

from game.rules.course import Course
from game.rules.sphere import Sphere
from game.scene.centre_line import CentreLine
from game.scene.mesh import SUN, Mesh, Node, lathe, turned, upright
from game.scene.palette import ACTION_COLOURS, GOLD, INK, MARBLE, WHITE, Colour
from game.scene.symbols import disc
from game.scene.track import PAINT


class Marble:
    """`holes` are the stretches of track on which no shadow can fall."""

    def __init__(self, parent: Node, line: CentreLine, course: Course, holes: list[tuple[float, float]]) -> None:
        self._line, self._course, self._holes = line, course, holes
        self._ball = _ball(parent)
        self._shadow = _shadow(parent)
        halo = Mesh()
        halo.add(upright(disc(1.42, 1.22)), ACTION_COLOURS["jump"], lit=False)
        self._halo = halo.attach(parent, "halo")
        self._halo.set_billboard_point_eye()

    def show(self, sphere: Sphere, primed: bool) -> None:
        """`primed` adds a ring: a jump has been accepted and waits for its spot."""
        line, course, distance = self._line, self._course, sphere.distance
        centre, heading = line.point(0, distance, sphere.height), line.heading(distance)
        self._ball.set_pos_hpr_scale(centre, (heading, -math.degrees(sphere.spin), 0), LVector3(sphere.radius))
        self._halo.set_pos(centre)
        self._halo.set_scale(sphere.radius)
        _set_visible(self._halo, primed)

        floor = course.basket_floor if distance > course.length else course.floor_at(distance)
        lift = sphere.bottom - floor
        _set_visible(self._shadow, lift > -0.2 and not any(start < distance < end for start, end in self._holes))
        behind, ahead = (line.point(0, along, course.floor_at(along)) for along in (distance - 0.3, distance + 0.3))
        pitch = math.degrees(math.atan2(ahead.z - behind.z, 0.6))
        spot = line.point(-0.12 * sphere.radius, distance, floor + 3 * PAINT)
        self._shadow.set_pos_hpr_scale(spot, (heading, pitch, 0), LVector3(sphere.radius))
        self._shadow.set_alpha_scale(1 / (1 + 0.5 * max(lift, 0)))


def _set_visible(node: Node, visible: bool) -> None:
    if visible:
        node.show()
    else:
        node.hide()


def _ball(parent: Node) -> Node:
    """A beach ball whose poles are its axle, so that every stripe sweeps by as it rolls."""
    mesh, sides = Mesh(), 36

    def zone(first: float, last: float, rows: int, colours: list[Colour]) -> None:
        latitude = np.radians(np.linspace(first, last, rows + 1))
        shape = turned(upright(lathe(np.stack([np.cos(latitude), np.sin(latitude)], axis=1), sides)), 90)
        stripe = np.arange(len(shape)) // 2 % sides // (sides // 6)
        mesh.add_round(shape, np.array(colours)[stripe % len(colours)][:, None])

    zone(-90, -68, 3, [INK])
    zone(-68, 68, 18, [MARBLE, WHITE, MARBLE, GOLD, MARBLE, WHITE])
    zone(68, 90, 3, [INK])
    ball = mesh.attach(parent, "sphere")
    gloss = Material()
    gloss.set_specular((0.6, 0.6, 0.6, 1))
    gloss.set_shininess(45)
    ball.set_material(gloss)
    ball.set_attrib(RescaleNormalAttrib.make(RescaleNormalAttrib.M_normalize))
    sun, sky = DirectionalLight("sun"), AmbientLight("skylight")
    sun.set_direction(LVector3(*-SUN))
    sun.set_color((0.58, 0.54, 0.46, 1))
    sky.set_color((0.54, 0.56, 0.64, 1))
    for light in (sun, sky):
        ball.set_light(parent.attach_new_node(light))
    return ball


def _shadow(parent: Node) -> Node:
    mesh = Mesh()
    shape = lathe([(1.3, 0), (0.8, 0), (0, 0)], 24)
    mesh.add(shape, INK, lit=False, alpha=np.interp(np.linalg.norm(shape, axis=-1), (0, 0.8, 1.3), (0.7, 0.5, 0)))
    shadow = mesh.attach(parent, "shadow")
    shadow.set_transparency(TransparencyAttrib.M_alpha)
    shadow.set_depth_write(False)
    return shadow
