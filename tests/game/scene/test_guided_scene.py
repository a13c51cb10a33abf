"""A round's scene keeps the action in view and leaves nothing behind."""

import gc
import weakref

import numpy as np
import pytest
from panda3d.core import WeakNodePath

from game.levels import Level, Piece, shipped_levels
from game.rules.centre_line import CentreLine
from game.rules.guided.obstacles import OBSTACLES
from game.rules.level import WORLDS as LEVEL_WORLDS
from game.scene.guided.obstacle_views import OBSTACLE_VIEWS
from game.scene.guided.scene import GuidedScene
from game.scene.landscape.builder import LAND_RADIUS
from game.scene.landscape.scatter import SCENERY_BUILDERS, Landscape
from game.scene.palette import WORLDS
from game.scene.track.parts import NearbyParts, ScenePart
from game.system.quality import QUALITIES, set_quality
from tests.game.scene.helpers import frames, new_camera, new_round, on_screen, photograph, short_round

LEVELS = [level for level in shipped_levels() if level.kind == "guided"]


def test_every_obstacle_has_a_view_and_every_world_a_landscape():
    assert OBSTACLE_VIEWS.keys() == OBSTACLES.keys()
    assert WORLDS.keys() == SCENERY_BUILDERS.keys() == set(LEVEL_WORLDS)


def test_a_positive_turn_goes_right_and_a_rise_goes_up():
    track = [Piece(kind="road", length=20, turn=90, rise=2), Piece(kind="gap")]
    course = new_round(Level(id="test", title="Test", track=track)).course
    line = CentreLine(course.roads, course.length)
    assert tuple(line.point(0, 40, 0) - line.point(0, 30, 0)) == pytest.approx((10, 0, 0), abs=0.01)
    assert line.point(0, 30, 1).z == pytest.approx(3)
    assert tuple(line.point(1, 17.33, 2)) == pytest.approx(line.bend((1, 17.33, 2)), abs=1e-4)


@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.id)
def test_the_sphere_and_the_next_obstacle_stay_clear_of_the_hud(level):
    round, views = new_round(level), []
    line = CentreLine(round.course.roads, round.course.length)
    for side, reduced_motion in (("left", False), ("right", True)):
        root, camera = new_camera(4 / 3)  # The narrowest window is the hardest case.
        scene = GuidedScene(root, camera, round, hud_side=side, reduced_motion=reduced_motion)
        signs = list(root.find_all_matches("**/sign"))
        views.append((scene, side, camera, root.find("**/sphere"), root.attach_new_node("spot"), signs))
    for _ in frames(round, *(view[0] for view in views), steps=12):
        prompt = round.prompt
        for _, side, camera, sphere, spot, signs in views:
            nodes = [sphere]
            if prompt:
                ahead = max(round.obstacle.start, round.sphere.distance)
                spot.set_pos(line.point(0, ahead, round.course.floor_at(ahead) + 0.5))
                nodes += [spot, *(sign for sign in signs if prompt.now and not sign.is_hidden())]
            for node in nodes:
                x, y = on_screen(camera, node)
                assert 0.3 < (x if side == "left" else 1 - x) < 0.92
                assert 0.12 < y < 0.82


def test_the_framing_follows_the_shape_of_the_window():
    root, camera = new_camera(4 / 3)
    scene = GuidedScene(root, camera, short_round("gap"))
    _, y = on_screen(camera, root.find("**/sphere"))
    camera.node().get_lens().set_aspect_ratio(21 / 9)
    scene.update(0)
    assert on_screen(camera, root.find("**/sphere")) == pytest.approx((0.58, y), abs=0.02)


def test_the_camera_moves_smoothly_except_for_a_cut_during_the_fade():
    root, camera = new_camera()
    round = short_round("gap", "hurdle", turn=50)
    scene = GuidedScene(root, camera, round)
    fade, before, cuts = root.find("**/fall fade"), camera.get_pos(), 0
    for _ in frames(round, scene, idle=True, steps=1):
        if (camera.get_pos() - before).length() > 0.35:
            cuts += 1
            assert not fade.is_hidden() and fade.get_sa() > 0.95
            assert on_screen(camera, root.find("**/sphere")) == pytest.approx((0.57, 0.3), abs=0.1)
        before = camera.get_pos()
    assert cuts == round.falls > 0


def test_only_what_is_near_is_in_the_scene():
    root, camera = new_camera()
    GuidedScene(root, camera, short_round(*["hurdle"] * 60))
    assert 2 < len(root.find_all_matches("**/hurdle")) < 8


def test_parts_enter_the_scene_in_the_order_of_the_track():
    root, _ = new_camera()
    parts = [ScenePart(root.attach_new_node(str(at)), at, at) for at in range(30)]
    NearbyParts(parts[::-1]).update(0, 0)
    assert [int(node.name) for node in root.get_children() if node.name != "camera"] == list(range(30))


def test_scenery_keeps_clear_of_a_wide_track():
    root, _ = new_camera()
    landscape = Landscape(root, WORLDS["meadow"], np.random.default_rng(1))
    landscape.surround(CentreLine([], 150), 150, clearance=12, start_land=False)
    lands = [spot for spot in root.find_all_matches("**/spot") if spot.find("land") and spot.get_y() < 150]
    assert len(lands) > 10 and min(abs(spot.get_x()) - LAND_RADIUS * spot.get_sx() for spot in lands) > 12


def test_a_lower_quality_thins_only_the_scenery():
    root, camera = new_camera()
    scene, shown = GuidedScene(root, camera, short_round("hurdle", "door", "gap", "gate")), []
    for quality in QUALITIES:
        set_quality(camera.node(), quality)
        scene.update(0)
        mask = camera.node().get_camera_mask()
        nodes = [str(node) for node in root.find_all_matches("**/+GeomNode") if not node.is_hidden(mask)]
        track = [name for name in nodes if "/spot/" not in name and "/sky/" not in name]
        shown.append((len(nodes) - len(track), track))
    (full, full_track), (light, light_track), (plain, plain_track) = shown
    assert full > 1.3 * light > 1.7 * plain > 0
    assert full_track == light_track == plain_track != []


def test_a_door_that_is_passed_does_not_hide_the_sphere():
    root, camera = new_camera()
    round = short_round("door")
    scene, door, end = GuidedScene(root, camera, round), root.find("**/door"), round.course.obstacles[0].end
    for _ in frames(round, scene):
        past = round.sphere.distance - end
        assert door.is_hidden() == (past > 0) or 0 < past < 2


@pytest.mark.parametrize("reduced_motion", [False, True])
def test_reduced_motion_stills_the_scenery_and_the_camera_at_the_basket(reduced_motion):
    root, camera = new_camera()
    round = short_round("hurdle")
    scene = GuidedScene(root, camera, round, reduced_motion=reduced_motion)
    heading = camera.get_h()
    list(frames(round, scene))
    scene.update(1)
    assert root.find("**/floating").get_transform().is_identity() == reduced_motion
    assert (abs(camera.get_h() - heading) < 0.01) == reduced_motion


def test_destroy_leaves_nothing_behind():
    root, camera = new_camera()
    lens = camera.node().get_lens()
    before = lens.get_projection_mat() * 1
    round = short_round("gate", "calm", world="night")
    scene, held = GuidedScene(root, camera, round), weakref.ref(round)
    nodes = [WeakNodePath(node) for node in root.find_all_matches("night/**;+s")]
    scene.destroy()
    del scene, round
    gc.collect()
    assert held() is None
    assert nodes and all(node.was_deleted() for node in nodes)
    assert list(root.get_children()) == [camera]
    assert camera.get_transform().is_identity() and not camera.get_python_tag_keys()
    assert lens.get_projection_mat().almost_equal(before, 1e-4)


@pytest.mark.parametrize("world", WORLDS)
def test_the_software_renderer_shows_a_dark_sphere_on_a_bright_deck(world):
    root, camera = new_camera()
    GuidedScene(root, camera, short_round("hurdle", world=world))
    picture = photograph(camera)
    x, y = on_screen(camera, root.find("**/sphere"))
    column, row = int(x * 320), int(y * 180)
    sphere, deck = picture[row - 6 : row + 6, column - 6 : column + 6], picture[3:12, column - 12 : column]
    assert np.median(deck) > 0.8
    assert 0.1 < sphere.mean() < 0.55 and sphere.std(axis=(0, 1)).max() > 0.1
    assert np.abs(np.median(picture[-3:], axis=(0, 1)) - WORLDS[world].sky).max() < 0.2
