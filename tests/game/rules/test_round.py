import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from game.levels import load_level, shipped_levels
from game.rules.difficulty import Difficulty
from game.rules.guided.obstacles import OBSTACLES
from game.rules.guided.physics import NORMAL
from game.rules.guided.round import GuidedRound
from game.scripted.guided import GuidedPlayer
from tests.game.rules.playing import FIVE, RESTING, attempts, play, round_of, sloppy, told_to_act


@pytest.mark.parametrize(
    "level", [level for level in shipped_levels() if level.kind == "guided"], ids=lambda level: level.id
)
def test_a_late_sloppy_recognizer_finishes_with_a_dose_and_time_to_relax(level):
    round = GuidedRound(level, FIVE, Difficulty(adapt=False))
    events = play(round, sloppy(0, 0.2))
    assert (round.finished, round.falls, round.progress, round.rating) == (True, 0, 1.0, 3)
    assert 60 <= round.time <= 180
    assert round.time / sum("action" in attempt for attempt in attempts(events)) <= 4.5
    let_go = 0
    for event in events:
        if "action" in event.detail and event.kind == "accepted":
            let_go = event.time
        elif "action" in event.detail and event.kind == "prompt":
            assert event.time - let_go >= 1.49


def test_a_fall_costs_only_the_way_from_the_checkpoint():
    round = round_of("hurdle", "checkpoint", "gap")
    events = play(round, GuidedPlayer().intent, until=lambda round: round.checkpoint > 10)
    assert events[-1].kind == "checkpoint"
    events = play(round, RESTING, until=lambda round: round.falls and not round.falling)
    assert [event.kind for event in events][-6:] == ["prompt", "miss", "miss", "fall", "obstacle", "respawn"]
    assert (events[-2].detail["obstacle"], events[-2].detail["passed"]) == ("gap", False)
    assert round.sphere.distance == pytest.approx(round.checkpoint)
    assert (round.sphere.radius, round.stars) == (NORMAL, 1)


def test_a_star_is_collected_once_even_when_its_obstacle_is_played_again():
    round = round_of("hurdle", "gap")
    events = play(round, GuidedPlayer().intent, until=lambda round: round.stars)
    events += play(round, RESTING, until=lambda round: round.falls)
    events += play(round, GuidedPlayer().intent)
    assert [attempt["passed"] for attempt in attempts(events)] == [True, False, True, True]
    assert sum(event.kind == "star" for event in events) == round.stars == 2


@pytest.mark.parametrize(("done", "rating"), [(0, 1), (2, 2), (3, 3)])
def test_the_rating_follows_the_stars(done, rating):
    round = round_of(*["hurdle"] * 4)
    play(round, GuidedPlayer().intent, until=lambda round: round.stars == done)
    assert round.rating == 0
    play(round, RESTING)
    assert (round.stars, round.rating) == (done, rating)


def test_an_attempt_is_reported_with_its_reaction_time():
    round = round_of("door")
    play(round, RESTING, until=told_to_act)
    play(round, RESTING, 0.8)
    [attempt] = attempts(play(round, ("extension", 1.0)))
    assert attempt["reaction_s"] == pytest.approx(0.8, abs=0.03)
    expected = {"obstacle": "door", "action": "grow", "gesture": "extension", "passed": True, "difficulty": 0.3}
    assert expected.items() <= attempt.items()


def test_only_the_teaching_level_gives_lessons():
    for level_id, lesson in (("01-meadow", "Jump over"), ("02-hop", "")):
        round = GuidedRound(load_level(level_id), FIVE, Difficulty())
        play(round, RESTING, until=told_to_act)
        assert round.prompt.lesson == lesson


def test_the_sphere_settles_in_the_basket_and_the_clock_stops():
    round = round_of("hurdle", difficulty=1)
    play(round, GuidedPlayer().intent)
    time = round.time
    assert play(round, ("radial", 1), 6, until=lambda round: False) == []
    assert round.time == time
    assert round.sphere.distance == pytest.approx(round.course.basket_centre, abs=0.1)
    assert round.sphere.bottom == pytest.approx(round.course.basket_floor, abs=0.05)


def test_the_same_commands_give_the_same_round():
    first, second = (GuidedRound(shipped_levels()[0], FIVE, Difficulty()) for _ in range(2))
    assert play(first, sloppy(5, 0.5)) == play(second, sloppy(5, 0.5))
    assert first.sphere == second.sphere


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from([*OBSTACLES, "road"]), min_size=1, max_size=2),
    st.lists(st.tuples(st.sampled_from(["rest", *FIVE]), st.floats(0.02, 3), st.floats()), min_size=1, max_size=12),
    st.floats(0, 1),
)
def test_whatever_the_arm_does_the_round_ends(kinds, flailing, difficulty):
    round = round_of(*kinds, "grate", difficulty=difficulty)
    while not round.finished and round.time < 400:
        for gesture, seconds, strength in flailing:
            play(round, (gesture, strength), seconds)
    assert round.finished


@pytest.mark.parametrize("mapping", [{}, {"fist": "fly"}, {"rest": "jump"}])
def test_a_round_needs_gestures_with_known_actions(mapping):
    with pytest.raises(ValueError, match="one or more"):
        round_of("gap", mapping=mapping)
