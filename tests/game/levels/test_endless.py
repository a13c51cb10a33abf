from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from game.levels import check_level
from game.levels.endless import endless_level
from game.rules.guided.course import Course
from game.rules.guided.obstacles import OBSTACLES
from myosphere_core.actions import ACTIONS
from myosphere_core.gestures import BUILT_IN_GESTURES
from tests.game.rules.playing import FIVE


@given(
    st.dictionaries(st.sampled_from(BUILT_IN_GESTURES[1:]), st.sampled_from(ACTIONS), min_size=1, max_size=10),
    st.integers(-5, 400),
    st.integers(0, 50),
)
def test_a_leg_holds_what_is_owed_evenly_over_the_gestures(mapping, owed, leg):
    course = Course(endless_level(leg, 7, mapping, owed), mapping)
    asked = Counter(obstacle.gesture for obstacle in course.obstacles if obstacle.action)
    assert asked.total() == max(min(owed, 30), len(mapping))
    assert set(asked) == set(mapping)
    assert max(asked.values()) - min(asked.values()) <= 1


def test_legs_differ_and_rotate_through_the_worlds_but_a_seed_repeats_them():
    legs = [endless_level(leg, 1, FIVE, 150) for leg in range(4)]
    assert [leg.world for leg in legs] == ["meadow", "canyon", "night", "meadow"]
    assert legs[0].track != legs[3].track
    assert legs[0] == endless_level(0, 1, FIVE, 150)


def test_one_gesture_meets_every_kind_and_can_finish():
    level = endless_level(0, 3, {"tap": "jump"}, 150)
    assert {piece.kind for piece in level.track} >= set(OBSTACLES)
    assert check_level(level).repetitions == 30
