"""The Carry scene shows the round truly, and keeps clear of the HUD."""

import pytest

from game.levels import load_level
from game.rules.carry.round import CarryRound
from game.rules.difficulty import Difficulty
from game.rules.level import Level
from game.scene.carry.balloon_hand import TOP
from game.scene.factory import new_scene
from game.scripted.carry import CarryPlayer
from game.scripted.player import Body
from tests.game.scene.helpers import new_camera, on_screen

MAPPING = {"fist": "accelerate", "extension": "grow"}


def staged(*track, aspect=16 / 9, **options):
    level = Level(id="test", title="Test", kind="carry", track=track) if track else load_level("carry-12-fair")
    round, (root, camera) = CarryRound(level, MAPPING, Difficulty(adapt=False)), new_camera(aspect)
    return round, root, camera, new_scene(root, camera, round, **options)


def advance(round, scene, command, seconds):
    for _ in range(int(seconds * 10)):
        scene.update(0.1, [event for _ in range(10) for event in round.step(*command)])


@pytest.mark.parametrize(("side", "aspect"), [("left", 16 / 9), ("right", 4 / 3)])
def test_the_action_keeps_clear_of_the_hud_before_a_still_camera(side, aspect):
    round, root, camera, scene = staged(aspect=aspect, hud_side=side)
    hand, player, stand = root.find("**/hand"), CarryPlayer(Body()), camera.get_transform()
    corners = [hand.attach_new_node("corner") for _ in range(3)]
    for corner, place in zip(corners, ((0, 0, TOP), (-1.5, 0, 3.5), (1.5, 0, 3.5)), strict=True):
        corner.set_pos(place)
    left, right = (0.2, 1) if side == "left" else (0, 0.8)
    while not round.finished:
        advance(round, scene, player.intent(round), 0.1)
        for node in (*corners, root.find(f"**/{round.attempt.errand.target.name}")):
            x, y = on_screen(camera, node)
            assert left < x < right and 0.1 < y < 7 / 8
    assert camera.get_transform() == stand
    assert root.find("**/cup").find_all_matches("**/carried sphere").get_num_paths() == 2
    assert root.find("**/cherry") or root.find("**/cone").find_all_matches("**/carried sphere").get_num_paths() == 4
    scene.destroy()
    assert root.get_num_children() == 1


def test_the_fingers_and_the_needle_follow_the_effort():
    round, root, _, scene = staged({"kind": "ball"})
    spans, needles = [], []
    for command in (("extension", 1), ("rest", 0), ("fist", 0.2), ("fist", 1)):
        advance(round, scene, command, 1)
        spans.append(root.find("**/fingertip").get_pos(root.find("**/hand")).xy.length())
        needles.append(root.find("**/needle").get_r())
    assert spans == sorted(spans, reverse=True) and len(set(spans)) == 4
    assert needles[1] < 1 < needles[2] < needles[3]


@pytest.mark.parametrize(("effort", "face"), [(0.35, "slipping"), (0.85, "happy"), (1.6, "squashed")])
def test_the_sphere_shows_a_weak_or_a_hard_grip(effort, face):
    round, root, _, scene = staged({"kind": "ball", "length": 10})
    advance(round, scene, ("rest", 0), 1.1)
    advance(round, scene, ("fist", effort), 1.4)
    sphere = root.find("**/carried sphere")
    assert sphere.find(f"**/{face}")
    assert (sphere.get_z(root.find("**/hand")) < -0.3) == (face == "slipping")
    assert (sphere.find("body").get_sx() < sphere.find("body").get_sz()) == (face == "squashed")


@pytest.mark.parametrize("reduced_motion", [False, True])
def test_with_reduced_motion_a_waiting_hand_stands_still(reduced_motion):
    round, root, _, scene = staged({"kind": "ball"}, reduced_motion=reduced_motion)
    advance(round, scene, ("rest", 0), 1.1)
    advance(round, scene, ("fist", 0.85), 4.5)
    before = root.find("**/hand").get_pos()
    advance(round, scene, ("fist", 0.85), 0.5)
    assert root.find("**/hand").get_pos().almost_equal(before, 1e-3) == reduced_motion
