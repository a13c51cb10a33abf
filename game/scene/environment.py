"""What a round and a backdrop have in common: a root node, haze, a sky, and the use of the window's camera."""

from dataclasses import dataclass

import numpy as np
from panda3d.core import Camera, ColorAttrib, Fog, Lens, LVecBase2, TransformState

from game.scene.geometry.mesh import Node
from game.scene.landscape.sky import HAZE_START, SIGHT, build_sky, depths_colour
from game.scene.palette import World
from game.system.quality import Quality, quality_of

_SAVED_CAMERA_TAG = "saved camera"


@dataclass
class _SavedCamera:
    """The camera as it was before any scene used it.

    A screen is built before the previous one closes, so two scenes may hold the camera at once. The last one to go
    restores it.
    """

    transform: TransformState
    lens: Lens
    holders: int = 0


class Environment:
    """The sky and haze of a world. It sets up the camera's lens, and restores the camera in `destroy`.

    `shift` moves the middle of the picture to the right by a share of its width, or to the left if the lens mirrors.
    `facing` is the heading at which the sun or moon stands.
    """

    def __init__(
        self,
        parent: Node,
        camera: Node,
        world: World,
        random: np.random.Generator,
        *,
        field_of_view: float,
        shift: float,
        facing: float = 0.0,
    ) -> None:
        self.root, self.camera = parent.attach_new_node(world.name), camera
        self.root.set_attrib(ColorAttrib.make_vertex())
        self.root.set_light_off()
        self.hazy = self.root.attach_new_node("hazy")
        """The parent of what may be far away. Haze is slow in a software renderer, so near things have none."""
        self._haze = haze = Fog("haze")
        haze.set_color(*world.horizon)
        self.hazy.set_fog(haze)
        self._sky = build_sky(self.root, world, random)
        self._sky.set_h(facing)
        self._field_of_view, self._shift = field_of_view, shift
        eye: Node = camera if isinstance(camera.node(), Camera) else camera.find("**/+Camera")
        self._eye: Camera = eye.node()
        self._lens: Lens = self._eye.get_lens()
        self._saved_camera: _SavedCamera = camera.get_python_tag(_SAVED_CAMERA_TAG) or _SavedCamera(
            camera.get_transform(), self._lens.make_copy()
        )
        self._saved_camera.holders += 1
        camera.set_python_tag(_SAVED_CAMERA_TAG, self._saved_camera)
        self._lens_state, self._depths = -1, depths_colour(world)
        self._quality: Quality | None = None

    def update(self) -> None:
        """Centre the sky on the camera, and keep the lens set up. Call this after moving the camera."""
        lens, quality = self._lens, quality_of(self._eye)
        if quality != self._quality:
            self._quality, self._lens_state = quality, -1
            self._haze.set_linear_range(HAZE_START, SIGHT[quality])
            for region in self._eye.display_regions:
                region.window.set_clear_color((*self._depths, 1))
        if lens.get_last_change().get_seq() != self._lens_state:  # The window has changed its shape.
            lens.set_min_fov(self._field_of_view)
            lens.set_near_far(1.0, SIGHT[quality])
            mirrored = lens.get_view_mat().get_cell(0, 0) < 0
            lens.set_film_offset((self._shift if mirrored else -self._shift) * lens.get_film_size().x, 0)
            self._lens_state = lens.get_last_change().get_seq()
        self._sky.set_pos(self.camera.get_pos(self.root))

    def destroy(self) -> None:
        if self.root.is_empty():
            return
        self.root.remove_node()
        saved, lens = self._saved_camera, self._lens
        saved.holders -= 1
        if not saved.holders:
            self.camera.clear_python_tag(_SAVED_CAMERA_TAG)
            self.camera.set_transform(saved.transform)
            lens.set_film_offset(LVecBase2(saved.lens.get_film_offset()))
            lens.set_min_fov(saved.lens.get_min_fov())
            lens.set_near_far(saved.lens.get_near(), saved.lens.get_far())
