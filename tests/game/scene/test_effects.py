"""Events are shown as particles, badges and signs."""

from functools import cache
from typing import get_args

import numpy as np
import pytest
from panda3d.core import LPoint3

from game.rules.messages import EventKind, RoundEvent
from game.scene.effects.particles import POOL_SIZE, Burst, Particles
from game.scene.guided.scene import GuidedScene
from tests.game.scene.helpers import frames, new_camera, photograph, short_round

BURST = Burst("confetti", ((1, 0, 0),), 100, 0.1, 1.0, upward=(1, 2))


def picture_after(events, reduced_motion):
    root, camera = new_camera()
    scene = GuidedScene(root, camera, short_round("calm"), reduced_motion=reduced_motion)
    for index in range(8):
        scene.update(0.05, [] if index else events)
    return photograph(camera)


@cache
def uneventful_picture(reduced_motion):
    return picture_after([], reduced_motion)


def drawn(root):
    """Count the particles that are drawn. Each is a fan of eight triangles."""
    node = root.find("particles")
    return 0 if node.is_hidden() else node.node().get_geom(0).get_primitive(0).get_num_primitives() // 8


def changed_pixels(first, second):
    return (np.abs(first - second).max(axis=-1) > 0.1).sum()


@pytest.mark.parametrize("reduced_motion", [False, True])
@pytest.mark.parametrize("kind", sorted(set(get_args(EventKind)) - {"prompt", "useful"}))  # "useful" is only logged.
def test_every_event_can_be_seen(kind, reduced_motion):
    assert (
        changed_pixels(
            picture_after([RoundEvent(kind, 0, {"passed": True})], reduced_motion), uneventful_picture(reduced_motion)
        )
        > 8
    )


def test_passed_and_missed_differ_in_shape():
    passed, missed = (picture_after([RoundEvent("obstacle", 0, {"passed": way})], False) for way in (True, False))
    assert ((passed.min(axis=-1) > 0.97) != (missed.min(axis=-1) > 0.97)).sum() > 8


def test_one_sign_at_most_is_up_and_it_grows_at_the_prompt():
    root, camera = new_camera()
    round = short_round("tunnel", "door", "calm")
    scene, sizes = GuidedScene(root, camera, round), {False: [], True: []}
    for _ in frames(round, scene):
        signs = [sign for sign in root.find_all_matches("**/sign") if not sign.is_hidden()]
        assert len(signs) <= 1
        if signs and round.prompt:
            sizes[round.prompt.now].append(signs[0].get_sx())
    assert np.median(sizes[True]) > 1.3 * np.median(sizes[False])


def is_shown(root, name):
    return any(not node.is_hidden() for node in root.find_all_matches(f"**/{name}"))


def test_the_track_says_now_by_its_shapes_and_not_in_a_pause():
    root, camera = new_camera()
    round = short_round("door")
    scene, seen = GuidedScene(root, camera, round), set()
    for _ in frames(round, scene, idle=True):
        if round.prompt:
            seen.add((round.prompt.now, *(is_shown(root, name) for name in ("get ready", "now", "now ring"))))
            if round.prompt.now:
                break
    assert seen == {(False, True, False, False), (True, False, True, True)}
    scene.update(0.5)
    assert is_shown(root, "get ready") and not is_shown(root, "now") and not is_shown(root, "now ring")


@pytest.mark.parametrize("idle", [False, True])
def test_only_a_lost_star_breaks_and_leaves_its_outline(idle):
    root, camera = new_camera()
    round = short_round("door")
    scene, broke = GuidedScene(root, camera, round), False
    for _ in frames(round, scene, idle=idle, steps=12):
        broke |= is_shown(root, "half")
    assert broke == is_shown(root, "trace") == idle
    assert not is_shown(root, "half") and not is_shown(root, "star shape")


def test_the_pool_is_reused_and_empties():
    root, camera = new_camera()
    particles = Particles(root, camera, reduced_motion=False)
    for _ in range(9):
        particles.emit(BURST, LPoint3())
    particles.update(0.1)
    assert drawn(root) == POOL_SIZE and root.find("particles").node().check_valid()
    particles.update(1.0)
    assert root.find("particles").is_hidden()


def test_with_reduced_motion_particles_are_few_and_slow():
    root, camera = new_camera()
    particles = Particles(root, camera, reduced_motion=True)
    particles.emit(BURST, LPoint3())
    particles.update(1.1)
    assert drawn(root) == BURST.count // 4
