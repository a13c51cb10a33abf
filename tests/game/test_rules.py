import random
from collections import deque
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.levels import Level, Piece, shipped_levels
from game.player import ScriptedPlayer
from game.rules import ACTIONS, STEP, Round
from game.rules.obstacles import OBSTACLES
from game.rules.sphere import NORMAL, SMALL


def level_of(*kinds, length=None):
    return Level(id="test", title="Test", track=[Piece(kind=kind, length=length) for kind in kinds])


def play(round, command, seconds=200, until=lambda round: round.finished, strength=0.7):
    """Steps the round with `command`, an action or a function of the round, and returns the events."""
    events = []
    for _ in range(int(seconds / STEP)):
        if until(round):
            break
        events += round.step(command(round) if callable(command) else command, strength)
    return events


def told_to_act(round):
    return round.prompt is not None and round.prompt.now


def sloppy(seed, delay):
    """A scripted player behind a late recognizer with dropouts of 200 ms and wrong commands of 150 ms."""
    player, chance = ScriptedPlayer(seed), random.Random(seed)
    queue = deque([None] * round(delay / STEP))
    glitch = deque()

    def command(round):
        queue.append(player.intent(round))
        meant = queue.popleft()
        if not glitch and chance.random() < STEP / 2.5:
            glitch.extend([None] * 20 if chance.random() < 0.5 else [chance.choice(ACTIONS)] * 15)
        return glitch.popleft() if glitch else meant

    return command


@pytest.mark.parametrize("level", shipped_levels(), ids=lambda level: level.id)
@pytest.mark.parametrize("delay", [0.15, 0.45, 0.75, 1.0])
def test_a_late_sloppy_recognizer_finishes_without_a_fall(level, delay):
    for seed in range(3):
        round = Round(level)
        events = play(round, sloppy(seed, delay), strength=0.3)
        assert (round.finished, round.falls, round.progress) == (True, 0, 1.0)
        assert 60 <= round.time <= 90
        passed = [event.detail["obstacle"] for event in events if event.kind == "obstacle" and event.detail["passed"]]
        assert passed == [piece.kind for piece in level.track if piece.kind in OBSTACLES]
        assert events[-1].kind == "finished"


@pytest.mark.parametrize("actions", [*combinations(ACTIONS, 1), *combinations(ACTIONS, 2)], ids="+".join)
def test_fewer_actions_still_finish_and_all_are_exercised(actions):
    round = Round(shipped_levels()[0], actions)
    events = play(round, sloppy(0, 0.6))
    assert (round.finished, round.falls) == (True, 0)
    assert {event.detail["action"] for event in events if event.kind == "obstacle"} == set(actions)


@pytest.mark.parametrize("kind", [name for name, kind in OBSTACLES.items() if kind.length_range])
@pytest.mark.parametrize("extreme", [0, 1])
def test_the_shortest_and_longest_obstacles_need_their_action_and_yield_to_it(kind, extreme):
    round = Round(level_of(kind, length=OBSTACLES[kind].length_range[extreme]))
    play(round, None, 30)
    assert not round.finished
    play(round, sloppy(0, 0.5), 40)
    assert round.finished


@pytest.mark.parametrize("kind", OBSTACLES)
@pytest.mark.parametrize("action", [None, *ACTIONS])
def test_neither_rest_nor_an_endless_hold_passes(kind, action):
    round = Round(level_of(kind))
    events = play(round, lambda round: action if round.time % 2 < 1.8 else None, 25)  # dropouts are no new onsets
    assert not any(event.detail.get("passed") for event in events)


@pytest.mark.parametrize("kind", OBSTACLES)
def test_no_other_action_passes_however_often_it_is_tried(kind):
    for action in set(ACTIONS) - {OBSTACLES[kind].action}:
        round = Round(level_of(kind))
        events = play(round, lambda round, action=action: action if round.time % 3 < 2.3 else None, 25, strength=1)
        assert not any(event.detail.get("passed") for event in events)


@pytest.mark.parametrize("kind", OBSTACLES)
def test_one_hold_serves_one_obstacle_and_then_asks_to_relax(kind):
    round = Round(level_of(kind, kind))
    play(round, None, until=told_to_act)
    events = play(round, OBSTACLES[kind].action, 30)
    assert sum(bool(event.detail.get("passed")) for event in events) == 1
    play(round, OBSTACLES[kind].action, 20, until=lambda round: round.prompt)
    assert round.prompt is None or (round.prompt.relax and not round.prompt.now)


@pytest.mark.parametrize("kind", ["gap", "hurdle"])
@pytest.mark.parametrize("wait", [0.1, 2.0, 4.0, 6.0])
def test_a_brief_jump_anywhere_in_the_run_up_is_taken(kind, wait):
    round = Round(level_of(kind))
    play(round, None, until=lambda round: round.prompt)
    assert not round.prompt.now
    play(round, None, wait)
    play(round, "jump", 0.1)
    assert round.prompt is None
    play(round, None, 20)
    assert (round.finished, round.falls) == (True, 0)


def test_the_sphere_stays_small_in_a_tunnel_and_comes_out():
    round = Round(level_of("tunnel"))
    [tunnel] = round.course.obstacles
    play(round, None, until=told_to_act)
    play(round, "shrink", until=lambda round: round.sphere.distance > tunnel.start)
    play(round, "grow", 20, until=lambda round: round.sphere.radius > SMALL)
    assert tunnel.end < round.sphere.distance < tunnel.end + 2


def test_letting_go_on_a_ramp_stops_the_climb():
    round = Round(level_of("ramp"))
    play(round, None, until=told_to_act)
    play(round, "accelerate", 2)
    play(round, None, 1.5)
    reached = round.sphere.distance
    play(round, None, 2)
    assert reached - 2 < round.sphere.distance < reached


def test_a_fall_costs_only_the_way_from_the_checkpoint():
    round = Round(level_of("hurdle", "checkpoint", "gap"))
    events = play(round, ScriptedPlayer(0).intent, until=lambda round: round.checkpoint > 20)
    assert events[-1].kind == "checkpoint"
    events = play(round, None, until=lambda round: round.falls and not round.falling)
    assert [event.kind for event in events] == ["prompt", "fall", "obstacle", "respawn"]
    assert (events[2].detail["obstacle"], events[2].detail["passed"]) == ("gap", False)
    assert round.sphere.distance == pytest.approx(round.checkpoint)
    assert round.sphere.radius == NORMAL


def test_the_sphere_settles_in_the_basket_and_the_clock_stops():
    round = Round(level_of("hurdle"))
    play(round, ScriptedPlayer(0).intent)
    time = round.time
    assert play(round, "jump", 6, until=lambda round: False) == []
    assert round.time == time
    assert round.sphere.distance == pytest.approx(round.course.basket_centre, abs=0.1)
    assert round.sphere.bottom == pytest.approx(round.course.basket_floor, abs=0.05)


def test_the_same_commands_give_the_same_round():
    first, second = Round(shipped_levels()[0]), Round(shipped_levels()[0])
    assert play(first, sloppy(5, 0.5)) == play(second, sloppy(5, 0.5))
    assert first.sphere == second.sphere


@given(
    st.lists(st.sampled_from(list(OBSTACLES)), min_size=1, max_size=2),
    st.lists(st.tuples(st.sampled_from([None, *ACTIONS]), st.floats(0.02, 3), st.floats()), min_size=6, max_size=25),
)
def test_no_flailing_leaves_the_sphere_stuck(kinds, flailing):
    round = Round(level_of(*kinds))
    play(round, None, 5)
    for action, seconds, strength in flailing:
        play(round, action, seconds, strength=strength)
    play(round, ScriptedPlayer(0).intent, 70)
    assert round.finished


@pytest.mark.parametrize("actions", [(), ("fly",)])
def test_a_round_needs_known_actions(actions):
    with pytest.raises(ValueError, match="one or more"):
        Round(level_of("gap"), actions)
