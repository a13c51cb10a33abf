import numpy as np
import pytest
from panda3d.core import (
    Camera,
    FrameBufferProperties,
    GraphicsEngine,
    GraphicsPipe,
    GraphicsPipeSelection,
    NodePath,
    PerspectiveLens,
    Point2,
    WindowProperties,
)

from game.levels import Level, Piece, shipped_levels
from game.player import ScriptedPlayer
from game.rules import STEP, Round
from game.rules.obstacles import OBSTACLES
from game.scene import RoundScene
from game.scene.centre_line import CentreLine
from game.scene.looks import LOOKS


@pytest.fixture
def stage():
    root = NodePath("root")
    lens = PerspectiveLens()
    lens.set_aspect_ratio(16 / 9)
    return root, root.attach_new_node(Camera("camera", lens))


def on_screen(camera, node):
    """Where a node is drawn, from (0, 0) at the bottom left to (1, 1)."""
    spot = Point2()
    assert camera.node().get_lens().project(node.get_pos(camera), spot)
    return (spot.x + 1) / 2, (spot.y + 1) / 2


def test_every_obstacle_has_a_look():
    assert LOOKS.keys() == OBSTACLES.keys()


def test_a_positive_turn_goes_right_and_a_rise_goes_up():
    track = [Piece(kind="road", length=20, turn=90, rise=2), Piece(kind="gap")]
    line = CentreLine(Round(Level(id="test", title="Test", track=track)).course)
    assert tuple(line.point(0, 40, 0) - line.point(0, 30, 0)) == pytest.approx((10, 0, 0), abs=0.01)
    assert line.point(0, 30, 1).z == pytest.approx(3)


@pytest.mark.parametrize("level", shipped_levels(), ids=lambda level: level.id)
def test_the_sphere_and_the_button_stay_clear_of_the_panels(stage, level):
    root, camera = stage
    round, player = Round(level), ScriptedPlayer(0)
    scene = RoundScene(root, camera, round)
    sphere, button = root.find("**/sphere"), root.find("**/button")
    for _ in range(int(80 / STEP)):
        round.step(player.intent(round), 1)
        scene.update(STEP)
        reversing = round.prompt and round.prompt.now and round.prompt.obstacle == "switch"
        for node in [sphere, button] if reversing else [sphere]:
            x, y = on_screen(camera, node)
            assert 0.3 < x < 0.8 and 0.16 < y < 0.84
    assert round.finished


def test_the_camera_returns_to_the_sphere_after_a_fall(stage):
    root, camera = stage
    round = Round(Level(id="test", title="Test", track=[Piece(kind="gap", turn=60)]))
    scene = RoundScene(root, camera, round)
    while not round.falls or round.falling or round.sphere.distance < round.checkpoint + 2:
        round.step(None, 0)
        scene.update(STEP)
    assert on_screen(camera, root.find("**/sphere")) == pytest.approx((0.53, 0.4), abs=0.1)


def test_destroy_leaves_the_stage_as_it_was(stage):
    root, camera = stage
    lens = camera.node().get_lens()
    before = (*lens.get_fov(), lens.get_near(), lens.get_far())
    RoundScene(root, camera, Round(shipped_levels()[0])).destroy()
    assert list(root.get_children()) == [camera]
    assert camera.get_transform().is_identity()
    assert (*lens.get_fov(), lens.get_near(), lens.get_far()) == pytest.approx(before)


def test_the_software_renderer_draws_the_sky_and_a_red_sphere(stage):
    root, camera = stage
    pipe = GraphicsPipeSelection.get_global_ptr().make_pipe("TinyOffscreenGraphicsPipe", "p3tinydisplay")
    engine = GraphicsEngine.get_global_ptr()
    properties = FrameBufferProperties.get_default(), WindowProperties(size=(320, 180))
    buffer = engine.make_output(pipe, "scene test", 0, *properties, GraphicsPipe.BF_refuse_window)
    try:
        buffer.make_display_region().set_camera(camera)
        RoundScene(root, camera, Round(shipped_levels()[0]))
        engine.render_frame()
        picture = np.array(buffer.get_screenshot().get_ram_image_as("RGB")).reshape(180, 320, 3).astype(int)
    finally:
        engine.remove_window(buffer)
    red, green, blue = np.moveaxis(picture, -1, 0)
    assert np.median(blue[-5:] - red[-5:]) > 30
    x, y = on_screen(camera, root.find("**/sphere"))
    around = np.s_[int(y * 180) - 10 : int(y * 180) + 10, int(x * 320) - 10 : int(x * 320) + 10]
    assert (red > 2 * green)[around].sum() > 30
