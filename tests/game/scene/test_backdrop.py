"""The world behind the menus is framed well and gives the camera back."""

import pytest
from panda3d.core import LMatrix4f

from game.scene.backdrop import WorldBackdrop
from game.scene.guided.scene import GuidedScene
from game.scene.palette import WORLDS
from tests.game.scene.helpers import new_camera, on_screen, photograph, short_round


@pytest.mark.parametrize("aspect", [4 / 3, 21 / 9])
@pytest.mark.parametrize("mirrored", [False, True])
def test_the_sphere_and_the_basket_are_in_the_left_half_unless_the_lens_mirrors(aspect, mirrored):
    root, camera = new_camera(aspect)
    backdrop = WorldBackdrop(root, camera, "meadow")
    camera.node().get_lens().set_view_mat(LMatrix4f.scale_mat(-1 if mirrored else 1, 1, 1))
    for _ in range(12):
        backdrop.update(1)
        for name in ("sphere", "basket"):
            x, _ = on_screen(camera, root.find(f"**/{name}"))
            assert 0.04 < (1 - x if mirrored else x) < 0.45


@pytest.mark.parametrize("reduced_motion", [False, True])
@pytest.mark.parametrize("world", WORLDS)
def test_it_stands_still_only_with_reduced_motion(world, reduced_motion):
    root, camera = new_camera()
    backdrop = WorldBackdrop(root, camera, world, reduced_motion=reduced_motion)
    before = photograph(camera)
    backdrop.update(2)
    assert (photograph(camera) == before).all() == reduced_motion


def test_a_scene_may_be_built_before_the_last_one_is_destroyed():
    root, camera = new_camera()
    lens = camera.node().get_lens()
    before = lens.get_projection_mat() * 1
    backdrop = WorldBackdrop(root, camera, "night")
    scene = GuidedScene(root, camera, short_round("gap"))
    framing = on_screen(camera, root.find("meadow/sphere"))
    backdrop.destroy()
    scene.update(0)
    assert on_screen(camera, root.find("meadow/sphere")) == pytest.approx(framing)
    scene.destroy()
    assert lens.get_projection_mat().almost_equal(before, 1e-4)
    assert list(root.get_children()) == [camera]
