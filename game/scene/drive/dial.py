"""A ring that runs down like a clock, without a mesh being built for each frame."""

from game.scene.geometry.mesh import MeshBuilder, Node, disc, set_visible, turned, upright
from game.scene.palette import WHITE

_STEPS = 48


class Dial:
    """An upright white ring, of which a share is drawn, from the top. Its `node` takes a colour scale."""

    def __init__(self, parent: Node, name: str, radius: float, hole: float) -> None:
        mesh = MeshBuilder()
        mesh.add(upright(turned(disc(radius, hole, _STEPS), 90)), WHITE, lit=False)
        self.node = mesh.attach(parent, name)
        self._steps = _STEPS

    def show(self, share: float) -> None:
        steps = round(min(max(share, 0.0), 1.0) * _STEPS)
        if steps != self._steps:
            self._steps = steps
            set_visible(self.node, steps > 0)
            # Each step of the ring is two triangles.
            self.node.node().modify_geom(0).modify_primitive(0).set_nonindexed_vertices(0, 6 * max(steps, 1))
