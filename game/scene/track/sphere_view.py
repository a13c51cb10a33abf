"""The sphere and its shadow."""

import math

import numpy as np
from panda3d.core import (
    AmbientLight,
    ColorAttrib,
    DirectionalLight,
    Geom,
    GeomNode,
    GeomTriangles,
    GeomVertexData,
    GeomVertexFormat,
    LPoint3,
    LVector3,
    Material,
    NodePath,
    RescaleNormalAttrib,
    Texture,
)

from game.scene.geometry.mesh import SUN, MeshBuilder, Node, lathe, lathe_rings, set_visible, shaded, turned, upright
from game.scene.palette import GOLD, INK, WHITE, rgb

_DEEP, _GLASS, _FOAM = rgb(0x2A2A9C), rgb(0x1F6FE0), rgb(0x3FD8E8)
_TWIST = 0.8  # The ribbons make this many turns from pole to pole.
_SIDES, _ROWS = 28, 16


class SphereView:
    def __init__(self, parent: Node) -> None:
        self._ball = _ball(parent)
        mesh, shape = MeshBuilder(), lathe([(1.3, 0), (0.8, 0), (0, 0)], 20)
        mesh.add(shape, INK, lit=False, alpha=np.interp(np.linalg.norm(shape, axis=-1), (0, 0.8, 1.3), (0.7, 0.5, 0)))
        self._shadow = mesh.attach_transparent(parent, "shadow")

    def place(self, centre: LPoint3, heading: float, spin: float, radius: float) -> None:
        """Move the sphere. `heading` is in degrees, and `spin` is the angle rolled so far in radians."""
        self._ball.set_pos_hpr_scale(centre, (heading, -math.degrees(spin) % 360, 0), LVector3(radius))

    def cast_shadow(self, spot: LPoint3, heading: float, pitch: float, radius: float, strength: float) -> None:
        set_visible(self._shadow, strength > 0)
        self._shadow.set_pos_hpr_scale(spot, (heading, pitch, 0), LVector3(radius))
        self._shadow.set_alpha_scale(strength)


def _ball(parent: Node) -> Node:
    """Build the glossy ball. Its poles lie on its axle, so that every ribbon sweeps by as it rolls."""
    latitude = np.linspace(-math.pi / 2, math.pi / 2, _ROWS + 1)
    points = turned(upright(lathe_rings(np.stack([np.cos(latitude), np.sin(latitude)], axis=1), _SIDES)), 90)
    places = np.stack(np.meshgrid(np.linspace(0, 1, _SIDES + 1), np.linspace(0, 1, _ROWS + 1)), axis=-1)
    data = GeomVertexData("sphere", GeomVertexFormat.get_v3n3t2(), Geom.UH_static)
    data.modify_array_handle(0).copy_data_from(np.concatenate([points, points, places], axis=-1).astype("f4").tobytes())
    triangles = GeomTriangles(Geom.UH_static)
    for row in range(_ROWS):
        for corner in range(row * (_SIDES + 1), row * (_SIDES + 1) + _SIDES):
            triangles.add_vertices(corner, corner + 1, corner + _SIDES + 2)
            triangles.add_vertices(corner, corner + _SIDES + 2, corner + _SIDES + 1)
    geom, node = Geom(data), GeomNode("sphere")
    geom.add_primitive(triangles)
    node.add_geom(geom)
    ball = parent.attach_new_node(node)
    ball.set_attrib(ColorAttrib.make_flat((1, 1, 1, 1)))
    ball.set_texture(_swirl())
    gloss = Material()
    gloss.set_specular((1, 1, 1, 1))
    gloss.set_shininess(40)
    ball.set_material(gloss)
    ball.set_attrib(RescaleNormalAttrib.make(RescaleNormalAttrib.M_normalize))
    sun, sky = DirectionalLight("sun"), AmbientLight("skylight")
    sun.set_direction(LVector3(*-SUN))
    sun.set_color((0.6, 0.58, 0.52, 1))
    sky.set_color((0.58, 0.58, 0.66, 1))
    for light in (sun, sky):
        ball.set_light(NodePath(light))  # A light inside the scene would keep the scene from ever being freed.
    return ball


def _swirl() -> Texture:
    """Return a texture of blue glass with twisted ribbons of gold and white."""
    around, along = np.meshgrid(np.linspace(0, 1, 256, endpoint=False), np.linspace(0, 1, 128))
    phase = 3 * (around + _TWIST * along + 0.035 * np.sin(along * 9)) % 1
    stops = (0, 0.24, 0.44, 0.46, 0.52, 0.54, 0.74, 0.77, 1)
    colours = shaded(phase, stops, (_DEEP, _GLASS, _FOAM, WHITE, WHITE, GOLD, rgb(0xFF9A2E), _DEEP, _DEEP))
    texture = Texture("swirl")
    texture.setup_2d_texture(256, 128, Texture.T_unsigned_byte, Texture.F_rgb)
    texture.set_ram_image_as((colours * 255).astype(np.uint8).tobytes(), "RGB")
    return texture
