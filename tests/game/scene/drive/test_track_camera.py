"""Drive's camera is calm, and keeps the action clear of the HUD."""

import math

import numpy as np
import pytest

from game.levels import Level, shipped_levels
from game.rules.drive.course import START, DriveCourse
from game.rules.drive.demands import drive_demands
from game.rules.drive.hand import DriveHand
from game.rules.mapping import default_map
from game.scene.drive.track_camera import FIELD_OF_VIEW, HUD_SHIFT, TrackCamera
from game.scene.environment import Environment
from game.scene.palette import MEADOW
from tests.game.scene.helpers import new_camera, on_screen

HAND = DriveHand(default_map(("fist", "flexion", "extension", "radial", "ulnar", "open", "pinch")))
DT = 0.1


def course_of(*track):
    return DriveCourse(Level(id="test", title="Test", kind="drive", track=list(track)), HAND, drive_demands(0.5))


def follow(course, places, reduced_motion=False):
    """Return the camera's x, y, z, heading, pitch and roll at each (side, distance)."""
    root, camera = new_camera()
    follower, poses = TrackCamera(root, camera, course, reduced_motion=reduced_motion), []
    for side, distance in places:
        follower.follow(side, distance, DT if poses else math.inf)
        poses.append((*camera.get_pos(), *camera.get_hpr()))
    return np.array(poses)


@pytest.mark.parametrize(("reduced_motion", "cap"), [(False, 18), (True, 12)])
def test_it_turns_no_faster_than_its_cap_even_in_a_hairpin_and_never_rolls(reduced_motion, cap):
    course = course_of({"kind": "road", "length": 30, "turn": 150, "bank": 12}, {"kind": "star", "length": 16})
    poses = follow(course, [(0, min(0.5 * step, 40)) for step in range(200)], reduced_motion)
    assert np.abs(np.diff(poses[:, 3])).max() / DT == pytest.approx(cap, abs=0.01)
    assert poses[-1, 3] == pytest.approx(-150, abs=1)
    assert not poses[:, 5].any()
    assert np.ptp(poses[:, 4]) == 0


@pytest.mark.parametrize(("reduced_motion", "most"), [(False, 1.0), (True, 0.0)])
def test_steering_does_not_turn_it_and_moves_it_only_a_little(reduced_motion, most):
    course = course_of({"kind": "road", "length": 30}, {"kind": "star"})
    poses = follow(course, [(3 * math.sin(step / 10), 0.2 * step) for step in range(120)], reduced_motion)
    assert not poses[:, 3].any()
    assert np.abs(poses[:, 0]).max() <= most


@pytest.mark.parametrize(("hud", "reduced_motion"), [(-1, False), (1, True)])
def test_the_sphere_and_the_next_star_stay_clear_of_the_hud(hud, reduced_motion):
    root, camera = new_camera(4 / 3)  # The narrowest window is the hardest case.
    random = np.random.default_rng(0)
    Environment(root, camera, MEADOW, random, field_of_view=FIELD_OF_VIEW, shift=-hud * HUD_SHIFT).update()
    spot, demands = root.attach_new_node("spot"), drive_demands(0.5)
    courses = {level.id: DriveCourse(level, HAND, demands) for level in shipped_levels() if level.kind == "drive"}
    courses["widest"] = course_of({"kind": "road", "width": 14}, *({"kind": "star", "side": s} for s in (1, 0, -1, -1)))
    left, right = (0.2, 1.0) if hud < 0 else (0.0, 0.8)
    for name, course in courses.items():
        follower, step = TrackCamera(root, camera, course, reduced_motion=reduced_motion), 0.25
        stars = [obstacle.star for obstacle in course.obstacles]
        follower.follow(0, START, math.inf)
        for distance in np.arange(START, stars[-1].distance, step * demands.pace):
            # The sphere takes the straight way from star to star, at the full pace.
            side = np.interp(distance, [START, *(s.distance for s in stars)], [0, *(s.side for s in stars)])
            follower.follow(side, distance, step)
            star = next(star for star in stars if star.distance > distance)
            for place in [(side, distance, 0.5)] + [(star.side, star.distance, 1)] * int(star.distance < distance + 9):
                spot.set_pos(course.point(*place))
                x, y = on_screen(camera, spot)
                assert left + 0.02 < x < right - 0.02, (name, place)
                assert 0.12 < y < 0.85, (name, place)
