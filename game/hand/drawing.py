"""Gives NumPy meshes to Panda3D, lit and outlined.

Light is painted into the vertex colours. Panda3D's own lights would be distorted by the uneven scale of a 2D interface,
and painted light looks the same with OpenGL and with the software renderer.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from panda3d.core import (
    ColorAttrib,
    CullFaceAttrib,
    Geom,
    GeomNode,
    GeomTriangles,
    GeomVertexArrayFormat,
    GeomVertexData,
    GeomVertexFormat,
    InternalName,
    NodePath,
    OmniBoundingVolume,
)

from game.hand.shapes import Indices, TriangleMesh, smoothstep, unit
from game.hand.skeleton import Floats, X, Z

OUTLINE_WIDTH = 1.5  # millimetres
OUTLINE_COLOUR = (0.33, 0.17, 0.14, 1)
_STEPS = 64  # The light table has this many entries per unit of a normal's component.


class OutlinedMesh:
    """A mesh that can move in every frame. Its outline keeps fingers apart at small sizes and on any background.

    The outline is a slightly larger copy of the mesh, turned inside out so that only its far side shows.
    """

    def __init__(self, parent: NodePath, mesh: TriangleMesh, mirrored: bool) -> None:
        self.node = parent.attach_new_node("solid")
        triangles = mesh.triangles[:, ::-1] if mirrored else mesh.triangles
        self._surface = attach_triangles(self.node, "surface", mesh.points, triangles)
        self.outline = attach_triangles(self.node, "outline", mesh.points, triangles[:, ::-1])
        self.outline.set_color(OUTLINE_COLOUR)
        self.node.set_attrib(CullFaceAttrib.make(CullFaceAttrib.M_cull_clockwise))
        self.node.node().set_bounds(OmniBoundingVolume())  # Panda3D then need not measure each new pose.
        self.node.node().set_final(True)
        self.paint(mesh.colours)

    def paint(self, colours: Floats) -> None:
        """Set the unlit colours, which take effect at the next call of `place`."""
        self._colours = np.column_stack([colours * 255, np.full(len(colours), 255)]).astype(np.float32)

    def place(self, points: Floats, normals: Floats) -> None:
        """Move the vertices, and light them by their normals. Both arrays have the shape (n, 3)."""
        _write(self._surface, 0, points.astype(np.float32, copy=False))
        _write(self._surface, 1, (light_on(normals) * self._colours).astype(np.uint8))
        _write(self.outline, 0, (points + OUTLINE_WIDTH * normals).astype(np.float32, copy=False))


def light_on(normals: Floats) -> Floats:
    """Return the light as RGBA with the shape (n, 4), for normals with the shape (n, 3)."""
    cells = (normals * _STEPS + (_STEPS + 0.5)).astype(np.int32)
    return _light_table().take(cells[:, X] * (2 * _STEPS + 1) + cells[:, Z], axis=0, mode="clip")


def attach_triangles(parent: NodePath, name: str, points: Floats, triangles: Indices) -> "NodePath[GeomNode]":
    """Attach white triangles that ignore the scene's lights, fog and textures."""
    data = GeomVertexData(name, _vertex_format(), Geom.UH_dynamic)
    data.set_num_rows(len(points))
    primitive = GeomTriangles(Geom.UH_static)
    primitive.set_index_type(Geom.NT_uint16)
    primitive.modify_vertices().modify_handle().copy_data_from(triangles.astype(np.uint16).tobytes())
    geom = Geom(data)
    geom.add_primitive(primitive)
    node = GeomNode(name)
    node.add_geom(geom)
    path = parent.attach_new_node(node)
    path.set_attrib(ColorAttrib.make_vertex())
    path.set_light_off(1)
    path.set_texture_off(1)
    path.set_fog_off(1)
    _write(path, 0, points.astype(np.float32))
    return path


def _write(path: "NodePath[GeomNode]", column: int, values: NDArray[np.generic]) -> None:
    """Replace the positions (column 0) or the colours (column 1) of a node's vertices."""
    handle = path.node().modify_geom(0).modify_vertex_data().modify_array(column).modify_handle()
    handle.copy_data_from(values.tobytes())


@cache
def _vertex_format() -> GeomVertexFormat:
    layout = GeomVertexFormat()
    layout.add_array(GeomVertexArrayFormat(InternalName.get_vertex(), 3, Geom.NT_float32, Geom.C_point))
    layout.add_array(GeomVertexArrayFormat(InternalName.get_color(), 4, Geom.NT_uint8, Geom.C_color))
    return GeomVertexFormat.register_format(layout)


@cache
def _light_table() -> Floats:
    """Return the light for each x and z of a normal: soft from the upper left, with warm shadows and a cool rim."""
    x, z = (part.ravel() for part in np.mgrid[-_STEPS : _STEPS + 1, -_STEPS : _STEPS + 1] / _STEPS)
    normals = unit(np.column_stack([x, -np.sqrt(np.maximum(1 - x * x - z * z, 0)), z]))
    key = smoothstep(normals @ unit(np.array([-0.38, -0.7, 0.6])), -0.35, 1.15)[:, None]
    rim = smoothstep(normals @ unit(np.array([0.85, 0.4, -0.2])), 0.45, 1.0)[:, None]
    light = (0.62, 0.5, 0.5) + key * (0.4, 0.52, 0.52) + rim * (0.1, 0.17, 0.26)
    return np.column_stack([np.minimum(light, 1), np.ones(len(light))]).astype(np.float32)
