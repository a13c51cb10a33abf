"""A soft fade that hides the camera's cut back to a checkpoint."""

from game.scene.geometry.easing import smoothstep
from game.scene.geometry.mesh import MeshBuilder, Node, moved, polygon, set_visible, upright
from game.scene.palette import World

_FADE_OUT_S = (0.7, 1.15)  # The picture fades out between these seconds of a fall.
_FADE_IN_S = 0.5  # It fades back in over this many seconds.


class FallFade:
    """A sky-coloured card in front of the camera. It follows the round's clock, so a pause holds it still."""

    def __init__(self, parent: Node, camera: Node, world: World) -> None:
        mesh = MeshBuilder()
        mesh.add(moved(upright(polygon([(-9, -9), (9, -9), (9, 9), (-9, 9)])), (0, 1.5, 0)), world.sky, lit=False)
        self._node, self._camera = mesh.attach_transparent(parent, "fall fade"), camera
        self._node.set_depth_test(False)
        self._node.set_bin("fixed", 9)
        self._falling, self._since = False, -_FADE_IN_S

    def update(self, falling: bool, time: float) -> None:
        if falling != self._falling:
            self._falling, self._since = falling, time
        opacity = smoothstep(time - self._since, *(_FADE_OUT_S if falling else (_FADE_IN_S, 0)))
        set_visible(self._node, opacity > 0)
        if opacity:
            self._node.set_alpha_scale(opacity)
            self._node.set_transform(self._camera.get_transform(self._node.get_parent()))
