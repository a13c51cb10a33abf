"""A calm view of a world, to stand behind menus."""

from game.scene.mesh import Node
from game.scene.palette import WORLDS
from game.scene.scenery import build_sky


class WorldBackdrop:
    def __init__(self, root: Node, camera: Node, world: str, *, reduced_motion: bool = False) -> None:
        self._camera, self._sky = camera, build_sky(root, WORLDS[world])

    def update(self, dt: float) -> None:
        self._sky.set_pos(self._camera.get_pos(self._sky.get_parent()))

    def destroy(self) -> None:
        self._sky.remove_node()
