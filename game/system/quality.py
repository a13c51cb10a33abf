"""How much of the 3D scene is drawn. The window chooses a quality, and the scene marks what each quality leaves out.

The two meet in the camera's mask, which has one bit for each quality. So a change of quality rebuilds nothing.
"""

from typing import Any, Literal, get_args

from panda3d.core import BitMask32, Camera, NodePath

Quality = Literal["full", "light", "plain"]
QUALITIES: tuple[Quality, ...] = get_args(Quality)
"""From the best to the fastest. Only decoration differs: whatever matters in play is drawn at every quality."""


def set_quality(camera: Camera, quality: Quality) -> None:
    camera.set_camera_mask(BitMask32.bit(QUALITIES.index(quality)))


def quality_of(camera: Camera) -> Quality:
    """Return the camera's quality, which is "full" unless another has been set."""
    return QUALITIES[camera.get_camera_mask().get_lowest_on_bit()]


def show_from(node: "NodePath[Any]", least: Quality) -> None:
    """Leave the node out at the qualities below `least`. A camera without a set quality sees it."""
    for index in range(QUALITIES.index(least) + 1, len(QUALITIES)):
        node.hide(BitMask32.bit(index))
