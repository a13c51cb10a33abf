"""Drive's scene shows what the rules do, and leaves nothing behind."""

import gc
import math
import weakref

import numpy as np
import pytest
from panda3d.core import LPoint3, LVector3, WeakNodePath

from game.levels import Level
from game.rules.controls import STEP
from game.rules.difficulty import Difficulty
from game.rules.drive.demands import drive_demands
from game.rules.drive.obstacles import DRIVE_OBSTACLES
from game.rules.drive.round import DriveRound
from game.rules.mapping import default_map
from game.scene.drive.obstacle_views import OBSTACLE_VIEWS
from game.scene.drive.track_space import TrackSpace
from game.scene.factory import new_scene
from game.scripted.drive import DrivePlayer
from game.scripted.player import Body
from myosphere_core.gestures import REST
from tests.game.scene.helpers import new_camera, on_screen, photograph

MAPPING = default_map(("fist", "flexion", "extension", "radial", "ulnar", "open", "pinch"))
LONG_ROAD = {"kind": "road", "length": 30}


class Play:
    """A round of these pieces, with its scene."""

    def __init__(self, *track, difficulty=0.3, world="meadow"):
        pieces = [{"kind": piece} if isinstance(piece, str) else piece for piece in track]
        level = Level(id="test", title="Test", kind="drive", world=world, track=pieces)
        self.round = DriveRound(level, MAPPING, Difficulty(difficulty, adapt=False))
        self.obstacle = self.round.obstacle
        self.root, self.camera = new_camera()
        self.scene = new_scene(self.root, self.camera, self.round)

    def frame(self, control=None, effort=1.0):
        gesture = self.round.hand.gesture_of(control) or REST
        self.scene.update(10 * STEP, [event for _ in range(10) for event in self.round.step(gesture, effort)])

    def hold(self, control, seconds, effort=1.0):
        for _ in range(round(seconds / (10 * STEP))):
            self.frame(control, effort)

    def until(self, reached, control=None, effort=1.0):
        while not reached():
            assert self.round.time < 60
            self.frame(control, effort)

    def find(self, path):
        node = self.root.find(f"**/{path}")
        assert not node.is_empty(), path
        return node

    def shows(self, path):
        return not self.find(path).is_hidden()

    def place_of(self, path):
        return self.round.course.locate(tuple(self.find(path).get_pos(self.root)), self.round.sphere.distance)

    def size_of(self, path):
        low, high = self.find(path).get_tight_bounds(self.root)
        return high - low

    def share_of(self, dial):
        geom = self.find(dial).node().get_geom(0)
        return self.shows(dial) * geom.get_primitive(0).get_num_vertices() / geom.get_vertex_data().get_num_rows()


def test_every_obstacle_has_a_view():
    assert OBSTACLE_VIEWS.keys() == DRIVE_OBSTACLES.keys()


def test_shapes_are_bent_to_where_the_physics_has_the_track():
    course = Play({"kind": "star", "turn": 40, "rise": 1.5, "bank": 12}).round.course
    for place in ((2.5, 7.3, 0.0), (-3.0, 9.1, 0.7)):
        assert TrackSpace(course).bend(place) == pytest.approx(course.point(*place), abs=0.01)


def test_a_round_with_every_obstacle_keeps_the_sphere_in_view_and_its_star_goes():
    kinds = ["size" if kind in ("tunnel", "grate") else kind for kind in DRIVE_OBSTACLES]
    play, player = Play(*kinds, world="night"), DrivePlayer(Body(0))
    round, sphere, lens = play.round, play.find("sphere"), play.camera.node().get_lens()
    assert {obstacle.kind for obstacle in round.course.obstacles} == DRIVE_OBSTACLES.keys()
    field_of_view = tuple(lens.get_fov())
    while not round.finished:
        assert round.time < 400
        events = []
        for _ in range(10):
            command = player.intent(round)
            events += round.step(*command) + round.step(*command)
        play.scene.update(20 * STEP, events)
        if not round.falling:
            x, y = on_screen(play.camera, sphere)
            assert 0.25 < x < 0.95 and 0.08 < y < 0.75
    assert tuple(lens.get_fov()) == field_of_view
    assert all(star.is_hidden() for star in play.root.find_all_matches("**/star/solid"))
    assert len(play.root.find_all_matches("**/deck")) < 6  # What lies far behind has been put away.


def test_the_camera_neither_bobs_with_a_jump_nor_follows_a_fall():
    play = Play("gap")
    height = play.camera.get_z()
    play.until(lambda: play.round.sphere.height > 1, "jump")
    assert play.camera.get_z() == pytest.approx(height)
    play.until(lambda: play.round.falling, "go")
    play.hold(None, 1.0)
    assert play.camera.get_z() == pytest.approx(height)
    assert play.shows("fall fade")
    play.until(lambda: not play.round.falling)
    cut_to = play.camera.get_pos()
    play.hold(None, 0.5)
    assert (play.camera.get_pos() - cut_to).length() < 0.01


@pytest.mark.parametrize("control", ["go", "left", "back"])
def test_the_sphere_rolls_without_slipping(control):
    play = Play(LONG_ROAD, "star")
    play.hold(control, 0.8, 0.6)
    ball = play.find("sphere")
    before, foot = ball.get_pos(), ball.get_relative_vector(play.root, LVector3.down()).normalized()
    touching = play.root.get_relative_point(ball, LPoint3(foot))
    play.frame(control, 0.6)
    moved = play.root.get_relative_point(ball, LPoint3(foot)) - touching
    assert moved.get_xy().length() < 0.1 * (ball.get_pos() - before).length()


def test_the_shine_runs_down_warns_and_comes_back():
    play = Play(LONG_ROAD, "star")

    def colourfulness():
        x, y = on_screen(play.camera, play.find("sphere"))
        row, column = int(y * 180), int(x * 320)
        return np.ptp(photograph(play.camera)[row - 3 : row + 4, column - 3 : column + 4], axis=-1).mean()

    assert colourfulness() > 0.3
    play.until(lambda: play.round.shine < 0.5, "go", 0.5)
    assert play.share_of("shine left") == pytest.approx(play.round.shine, abs=0.02)
    assert not play.shows("rest")
    play.until(lambda: play.round.shine < 0.2, "go", 0.5)
    assert play.shows("rest") and play.shows("star/solid")
    play.until(lambda: not play.round.shining, "go", 0.5)
    play.hold("go", 0.4, 0.5)
    assert colourfulness() < 0.1
    assert play.shows("star/hollow") and not play.shows("star/solid") and not play.shows("shine/glow")
    play.until(lambda: play.round.shining)
    assert play.share_of("shine left") == 1
    assert play.shows("particles") and play.shows("star/solid") and not play.shows("rest")


def test_the_arrow_points_where_the_gesture_pushes_and_grows_with_effort():
    play, ways = Play({**LONG_ROAD, "width": 14}, "star"), []
    assert not play.shows("tip")
    for control, effort in (("go", 0.4), ("go", 1.2), ("left", 1), ("right", 1)):
        play.hold(control, 0.8, effort)
        ways.append(play.find("tip").get_pos(play.root) - play.find("sphere").get_pos())
    gentle, firm, left, right = ways
    assert firm.y > gentle.y + 1
    assert left.x < -1 and right.x > 1


@pytest.mark.parametrize(("share", "strained"), [(0.6, False), (1.2, True)])
def test_too_much_effort_passes_the_mark_and_reddens_the_rope_bridge(share, strained):
    play = Play("slow")
    play.until(lambda: play.round.sphere.distance > play.obstacle.at, "go", share * play.obstacle.band[1])
    assert (play.find("tip").get_y(play.root) > play.find("most").get_y(play.root)) == strained
    assert (play.find("bridge").get_color_scale()[1] < 0.6) == strained


def test_sizes_follow_the_demands_as_they_change():
    play = Play("stop", "star", "follow", "hurdle", {"kind": "road"})
    for level in (0.9, 0.4):
        demands = drive_demands(level)
        for obstacle in play.round.course.obstacles:
            obstacle.demands = demands
        play.hold(None, 1.5)
        assert play.size_of("pad").x == pytest.approx(2 * demands.pad, abs=0.03)
        assert play.size_of("reach").x == pytest.approx(2 * demands.reach, abs=0.03)
        assert play.size_of("pool").y == pytest.approx(2 * demands.leash, abs=0.03)
        assert play.size_of("take-off zone").y == pytest.approx(demands.take_off, abs=0.35)


def test_an_open_edge_is_marked_until_a_fall_raises_the_rail():
    play = Play({"kind": "star", "length": 16}, difficulty=0.9)
    assert play.shows("open edge") and not play.shows("rail")
    play.hold("go", 1.0)
    play.until(lambda: play.round.falling, "left")
    play.until(lambda: not play.round.falling)
    assert play.shows("rail") and not play.shows("open edge")


@pytest.mark.parametrize(("side", "state", "shape"), [(0.0, "won", "solid"), (1.0, "lost", "hollow")])
def test_a_won_star_comes_to_the_sphere_and_a_lost_one_leaves_hollow(side, state, shape):
    play = Play({"kind": "star", "side": side}, LONG_ROAD)
    play.until(lambda: play.obstacle.star.state == state, "go")
    play.hold("go", 0.5)
    way = play.find("star/star").get_pos() - play.find("sphere").get_pos()
    assert play.shows(f"star/{shape}")
    assert (way.get_xy().length() < 0.3) == (state == "won")
    play.hold(None, 1.0)
    assert not play.shows("star/star")


def test_the_gate_counts_down_and_is_drawn_open_just_when_it_can_be_passed():
    play = Play("gate")
    play.until(lambda: play.obstacle.countdown < 1, "go", 0.3)
    play.until(lambda: play.obstacle.countdown < 0.5)
    assert play.share_of("countdown") == pytest.approx(play.obstacle.countdown, abs=0.02)
    assert play.shows("clock/wait") and play.shows("fence") and not play.shows("clock/go")
    play.until(lambda: play.obstacle.openness > 0.6)
    assert play.shows("clock/go") and not play.shows("fence") and not play.shows("clock/wait")


def test_loose_and_moving_blocks_are_drawn_where_they_are():
    play = Play("crate", "ferry")
    crate, ferry = play.round.course.obstacles
    play.until(lambda: crate.done > 0.4, "go")
    assert play.place_of("crate/crate")[1] == pytest.approx(crate.crate.distance, abs=0.1)
    play.until(lambda: play.round.sphere.distance > ferry.at + 0.5, "go", 0.7)
    play.until(lambda: ferry.done > 0.5)
    assert play.place_of("boat")[1] == pytest.approx(ferry.boat.distance, abs=0.1)
    turn = play.find("sphere").get_quat()
    play.hold(None, 0.4)
    assert play.find("sphere").get_quat().almost_equal(turn, 0.05)  # A sphere that is carried does not roll.


def test_an_obstacle_that_has_given_way_shows_the_way_through():
    play = Play("gap")
    assert play.shows("signs") and not play.shows("cover")
    play.until(lambda: play.obstacle.gave_way and not play.round.falling, "go")
    assert play.shows("cover") and play.shows("way through")
    assert not play.shows("signs") and not play.shows("take-off zone")


def test_the_ghost_replays_its_trace_and_makes_way_for_the_sphere():
    play = Play(LONG_ROAD, "star")
    x, y, z = play.round.sphere.position
    play.round.ghost = [(x, y + 0.2 * index, z) for index in range(20)]
    play.frame()
    assert not play.shows("ghost")
    play.hold(None, 1.4)
    assert play.shows("ghost")
    assert math.dist(play.find("ghost").get_pos(), (x, y + 2 * play.round.time, z)) < 0.01
    play.hold(None, 1.0)
    assert not play.shows("ghost")


def test_a_destroyed_scene_leaves_nothing_behind():
    play = Play("gate", "stop", "pins", "slow", world="night")
    play.hold("go", 0.5)
    nodes = [WeakNodePath(node) for node in play.root.find_all_matches("**/+GeomNode;+s")]
    scene, root = weakref.ref(play.scene), play.root
    play.scene.destroy()
    del play.scene
    gc.collect()
    assert scene() is None
    assert list(root.get_children()) == [play.camera]
    assert len(nodes) > 50 and all(node.was_deleted() for node in nodes)
