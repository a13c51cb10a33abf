"""A soft fade that hides the camera's cut back to a checkpoint."""

from game.scene.geometry.mesh import Mesh, Node, moved, polygon, set_visible, upright
from game.scene.geometry.motion import smooth
from game.scene.palette import World

_CLOSING = (0.7, 1.15)  # seconds into a fall
_OPENING = 0.5


class Veil:
    """It follows the round's clock, so a pause holds it still."""

    def __init__(self, parent: Node, camera: Node, world: World) -> None:
        mesh = Mesh()
        mesh.add(moved(upright(polygon([(-9, -9), (9, -9), (9, 9), (-9, 9)])), (0, 1.5, 0)), world.sky, lit=False)
        self._node, self._camera = mesh.attach_clear(parent, "veil"), camera
        self._node.set_depth_test(False)
        self._node.set_bin("fixed", 1)
        self._falling, self._since = False, -_OPENING

    def update(self, falling: bool, time: float) -> None:
        if falling != self._falling:
            self._falling, self._since = falling, time
        opacity = smooth(time - self._since, *(_CLOSING if falling else (_OPENING, 0)))
        set_visible(self._node, opacity > 0)
        if opacity:
            self._node.set_alpha_scale(opacity)
            self._node.set_transform(self._camera.get_transform(self._node.get_parent()))
