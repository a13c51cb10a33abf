"""What a round and a backdrop have in common: a root node, haze, a sky, and the loan of the camera."""

from dataclasses import dataclass

import numpy as np
from panda3d.core import Camera, ColorAttrib, Fog, Lens, LVecBase2, TransformState

from game.scene.geometry.mesh import Node
from game.scene.landscape.sky import HAZE, build_sky
from game.scene.palette import World

_LOAN = "scene loan"


@dataclass
class _Loan:
    """The camera as it was. A screen is built before the last one closes, so two stages may hold it at once."""

    transform: TransformState
    lens: Lens
    holders: int = 0


class Stage:
    """`shift` moves the middle of the picture to the right, by a share of its width. A mirroring lens turns it."""

    def __init__(
        self,
        parent: Node,
        camera: Node,
        world: World,
        chance: np.random.Generator,
        *,
        field_of_view: float,
        shift: float,
        facing: float = 0.0,
    ) -> None:
        self.root, self.camera = parent.attach_new_node(world.name), camera
        self.root.set_attrib(ColorAttrib.make_vertex())
        self.root.set_light_off()
        self.hazy = self.root.attach_new_node("hazy")
        """The parent of what may be far away. Haze is dear on a software renderer, so near things go without."""
        haze = Fog("haze")
        haze.set_color(*world.horizon)
        haze.set_linear_range(*HAZE)
        self.hazy.set_fog(haze)
        self._sky = build_sky(self.root, world, chance)
        self._sky.set_h(facing)
        self._field_of_view, self._shift = field_of_view, shift
        eye: Node = camera if isinstance(camera.node(), Camera) else camera.find("**/+Camera")
        self._lens: Lens = eye.node().get_lens()
        self._loan: _Loan = camera.get_python_tag(_LOAN) or _Loan(camera.get_transform(), self._lens.make_copy())
        self._loan.holders += 1
        camera.set_python_tag(_LOAN, self._loan)
        self._lens_state = -1

    def update(self) -> None:
        """Call it after moving the camera."""
        lens = self._lens
        if lens.get_last_change().get_seq() != self._lens_state:  # the window has another shape
            lens.set_min_fov(self._field_of_view)
            lens.set_near_far(1.0, HAZE[1])
            mirrored = lens.get_view_mat().get_cell(0, 0) < 0
            lens.set_film_offset((self._shift if mirrored else -self._shift) * lens.get_film_size().x, 0)
            self._lens_state = lens.get_last_change().get_seq()
        self._sky.set_pos(self.camera.get_pos(self.root))

    def destroy(self) -> None:
        if self.root.is_empty():
            return
        self.root.remove_node()
        loan, lens = self._loan, self._lens
        loan.holders -= 1
        if not loan.holders:
            self.camera.clear_python_tag(_LOAN)
            self.camera.set_transform(loan.transform)
            lens.set_film_offset(LVecBase2(loan.lens.get_film_offset()))
            lens.set_min_fov(loan.lens.get_min_fov())
            lens.set_near_far(loan.lens.get_near(), loan.lens.get_far())
