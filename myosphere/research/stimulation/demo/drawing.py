"""Pictures of the 3D hand, drawn off screen."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from game.hand.pose import HandPose
from game.hand.view import HandView
from game.ui import theme
from game.ui.window import Window

_PIXELS = 300
_ZOOM, _SHIFT = 1.4, (0.14, 0, -0.22)  # Leaves out the forearm, so that the fingers are large.


def photograph(poses: Sequence[HandPose]) -> list[bytes]:
    """A square PNG for each pose."""
    pictures = []
    with tempfile.TemporaryDirectory() as folder, Window(offscreen=True, size=(_PIXELS, _PIXELS)) as window:
        view, file = HandView(window.canvas, "right", theme.WIDTH * _ZOOM), Path(folder) / "hand.png"
        view.node.set_pos(*(share * theme.WIDTH for share in _SHIFT))
        for pose in poses:
            view.show_pose(pose)
            window.screenshot(file)
            pictures.append(file.read_bytes())
        view.destroy()
    return pictures
