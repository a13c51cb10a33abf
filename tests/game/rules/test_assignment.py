from collections import Counter
from itertools import groupby

import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.levels import shipped_levels
from game.rules.guided.course import Course
from myosphere_core.actions import ACTIONS
from myosphere_core.gestures import BUILT_IN_GESTURES
from tests.game.rules.playing import FIVE, round_of

LEVELS = [level for level in shipped_levels() if level.kind == "guided"]


def gestures(*kinds, mapping, **settings):
    return [obstacle.gesture for obstacle in round_of(*kinds, mapping=mapping, **settings).course.obstacles]


@given(st.dictionaries(st.sampled_from(BUILT_IN_GESTURES[1:]), st.sampled_from(ACTIONS), min_size=1, max_size=10))
def test_every_level_exercises_every_gesture_and_no_other(mapping):
    for level in LEVELS:
        assert {obstacle.gesture for obstacle in Course(level, mapping).obstacles if obstacle.action} == set(mapping)


@pytest.mark.parametrize("level", LEVELS, ids=lambda level: level.id)
def test_with_five_gestures_each_keeps_its_action_and_gets_practice(level):
    exercises = [obstacle for obstacle in Course(level, FIVE).obstacles if obstacle.action]
    assert all(FIVE[obstacle.gesture] == obstacle.action for obstacle in exercises)
    assert min(Counter(obstacle.gesture for obstacle in exercises).values()) >= 2


def test_gestures_that_share_an_action_take_turns():
    assert gestures(*["door"] * 4, mapping={"a": "grow", "b": "grow"}) == ["a", "b", "a", "b"]


def test_the_least_practised_gesture_borrows_a_missing_action():
    mapping = {"a": "grow", "b": "jump"}
    assert gestures("tunnel", "door", "door", "gap", "calm", mapping=mapping) == ["b", "a", "a", "b", "rest"]


def test_a_tap_takes_what_is_quick_and_leaves_the_holds():
    assert gestures("gate", "ramp", "tunnel", "door", "gap", mapping={"fist": "accelerate", "tap": "jump"}) == [
        *("tap", "fist", "fist", "fist", "tap")
    ]


def test_a_piece_gets_the_gesture_that_it_names_if_the_person_has_it():
    assert gestures("door", mapping=FIVE, gesture="Fist") == ["fist"]
    assert gestures("door", mapping=FIVE, gesture="pinch") == ["extension"]


@pytest.mark.parametrize("count", [2, 3, 5])
def test_the_first_level_teaches_one_gesture_at_a_time(count):
    obstacles = Course(LEVELS[0], dict(list(FIVE.items())[:count])).obstacles
    assert min(len(list(run)) for _, run in groupby(o.gesture for o in obstacles if o.action)) >= 3
