"""Round badges that face the camera."""

from game.scene.geometry.mesh import MeshBuilder, Node, Points, disc, moved, upright
from game.scene.palette import WHITE, Colour


def build_badge(parent: Node, name: str, picture: Points, colour: Colour) -> Node:
    """Build a white picture on a disc of radius 1 that always faces the camera. It starts hidden."""
    mesh = MeshBuilder()
    for depth, (shape, paint) in enumerate(((disc(1, 0.86), WHITE), (disc(0.87), colour), (picture * 0.76, WHITE))):
        mesh.add(moved(upright(shape), (0, -0.03 * depth, 0)), paint, lit=False)
    badge = mesh.attach(parent, name)
    badge.set_billboard_point_eye()
    badge.hide()
    return badge


def keep_in_front(badge: Node) -> None:
    """Draw the badge over whatever would hide it."""
    badge.set_depth_test(False)
    badge.set_bin("fixed", 0)
