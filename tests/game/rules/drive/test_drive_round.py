import math
import random
from itertools import pairwise

import pytest

from game.rules.drive.course import START
from game.rules.drive.parts import EDGE_RAIL, PLANK_RAIL
from game.rules.pieces.drive import DrivePiece
from game.rules.round import TRACE_STEP_S
from tests.game.rules.drive.playing import FIVE, ONE, SEVEN, THREE, TWO, details, hold, play, round_of

ROAD = {"kind": "road", "length": 30}
OBSTACLES = [kind for kind in DrivePiece.LIMITS if kind != "road"]


def aside(kind, side=0.9):
    return {"kind": kind, "side": side} if "side" in DrivePiece.LIMITS[kind] else {"kind": kind}


@pytest.mark.parametrize("shape", [{}, {"rise": -4}, {"rise": 4}, {"bank": 12, "surface": "ice"}, {"turn": 90}])
def test_nothing_moves_unless_the_hand_moves_it(shape):
    round = round_of({"kind": "road", "length": 14, **shape}, "stop")
    hold(round, None, 1)
    assert round.sphere.distance == pytest.approx(START, abs=0.01)
    hold(round, "go", 2.5)
    hold(round, None, 4)
    stopped = round.sphere.position
    hold(round, None, 2)
    assert math.dist(round.sphere.position, stopped) < 0.03 and round.sphere.distance > START + 4


def test_effort_sets_the_speed_and_slopes_and_surfaces_change_it():
    def speed(strength, **shape):
        hold(round := round_of({"kind": "road", "length": 12, **shape}, ROAD, "stop"), "go", 2.5, strength)
        return round.sphere.speed

    speeds = [speed(strength) for strength in (0.2, 0.5, 0.8, 1.1, 1.4)]
    assert all(faster > slower + 0.4 for slower, faster in pairwise(speeds))
    assert speed(1, rise=3) + 0.3 < speed(1) < speed(1, rise=-3) - 0.3
    assert speed(1, surface="sand") < 0.8 * speed(1)


def test_every_gesture_does_its_own_action_on_open_track():
    def after(control):
        hold(round := round_of(ROAD, "stop", gestures=SEVEN), "go", 1.5)
        hold(round, None, 2)
        before = round.sphere
        hold(round, control, 0.7)
        return round.sphere, round.sphere.distance - before.distance

    assert after("go")[1] > 1 > -0.5 > after("back")[1]
    assert after("left")[0].side < -0.7 and after("right")[0].side > 0.7
    assert after("jump")[0].height > 0.8
    assert after("shrink")[0].radius < 0.3 and after("grow")[0].radius > 0.85


@pytest.mark.parametrize("gestures", [ONE, TWO, SEVEN], ids=len)
@pytest.mark.parametrize("kind", OBSTACLES)
def test_a_player_who_watches_wins_each_star_with_a_useful_hold(kind, gestures):
    events = play(round := round_of(aside(kind), gestures=gestures, difficulty=0.2))
    assert (round.finished, round.stars, round.falls, details(events, "obstacle", "passed")) == (True, 1, 0, [True])
    assert set(details(events, "useful", "gesture")) <= set(gestures) and details(events, "useful", "at")


@pytest.mark.parametrize("kind", OBSTACLES)
def test_an_endless_hard_fist_wins_nothing_and_still_arrives(kind):
    round = round_of({"kind": "road", "length": 24}, aside(kind), gestures=SEVEN, difficulty=0.7)
    events = []
    while not round.finished and round.time < 60:
        events += hold(round, "go", 1, 1.3)
    assert (round.finished, round.stars) == (True, 0) and len(details(events, "useful", "at")) <= 1


@pytest.mark.parametrize(
    ("kind", "strength", "reason"),
    [
        ("star", 1, "wide"),
        ("stop", 1, "late"),
        ("slow", 1.4, "strong"),
        ("hill", 0.4, "weak"),
        ("pins", 0.4, "weak"),
        ("follow", 1.5, "strong"),
        ("gate", 1, "early"),
        ("slider", 1, "fell"),
        ("ferry", 1.4, "late"),
        ("hurdle", 1, "bump"),
        ("gap", 1, "fell"),
        ("size", 1, "bump"),
    ],
)
def test_just_rolling_on_misses_and_the_miss_names_its_reason(kind, strength, reason):
    round = round_of(aside(kind) if kind == "star" else kind)
    assert details(hold(round, "go", 6.5, strength), "miss", "reason") == [reason]


def test_a_crate_slides_steadily_over_the_seams_of_the_deck():
    round, speeds = round_of("crate"), []
    crate = round.obstacle
    while not round.stars and round.time < 9:
        hold(round, "go", 0.1)
        speeds += [round.sphere.speed] * (0.2 < crate.done < 1)
    assert round.stars == 1 and 1 < min(speeds) <= max(speeds) < 2.2


def test_the_scripted_player_does_not_wait_for_ever_beside_a_pad():
    round = round_of("stop")
    round._physics.place(0.8, round.obstacle.at + 0.9)
    play(round, longest_s=30)
    assert round.finished


def test_a_grate_drops_a_sphere_that_is_not_big():
    mapping = {"fist": "accelerate", "flexion": "jump", "extension": "jump", "open": "grow"}
    assert details(hold(round_of("size", mapping=mapping), "go", 5), "miss", "reason") == ["fell"]
    hold(round := round_of("size", mapping=mapping), "grow", 5)
    assert round.stars == 1


def test_the_shine_runs_out_and_only_a_real_rest_brings_it_back():
    round = round_of(ROAD, "pins")
    hold(round, "go", 8, 0.5)
    assert not round.shining and round.prompt.relax
    for _ in range(3):
        hold(round, None, 0.6)
        hold(round, "go", 0.3, 0.5)
    assert not round.shining
    hold(round, None, 1)
    assert round.shining and round.shine == 1


def test_a_fall_leads_back_to_the_obstacle_and_raises_its_rails():
    round = round_of(aside("narrow"))
    assert not round.obstacle.rail_stands(PLANK_RAIL) and round.obstacle.rail_stands(EDGE_RAIL)
    events = hold(round, "go", 4) + hold(round, None, 1.5)
    assert [event.kind for event in events] == ["fall", "miss", "respawn"]
    assert round.obstacle.rail_stands(PLANK_RAIL) and round.sphere.distance == pytest.approx(
        round.obstacle.start, abs=0.5
    )
    play(round)
    assert (round.finished, round.falls, round.stars) == (True, 1, 0)


def test_the_difficulty_follows_the_player_within_a_round():
    track = [aside("star", side) for side in (1, -1, 1, -1)]
    play(good := round_of(*track, adapt=True))
    hold(poor := round_of(*track, adapt=True), "go", 16)
    assert poor.demands.pace < round_of("star").demands.pace < good.demands.pace
    assert poor.demands.steering_help > good.demands.steering_help


def test_the_short_cut_is_shorter():
    def way(side):
        course = round_of(aside("fork")).course
        fork = course.obstacles[0]
        points = [course.point(side, fork.at + step * fork.length / 30) for step in range(31)]
        return sum(map(math.dist, points, points[1:]))

    assert way(round_of(aside("fork")).obstacle.lane) < 0.6 * way(-2.75)


@pytest.mark.parametrize("gestures", [THREE, FIVE, SEVEN], ids=len)
def test_any_commands_keep_the_sphere_in_the_world_and_give_the_same_round(gestures):
    def flail():
        chance = random.Random(len(gestures))
        round = round_of(*map(aside, chance.sample(OBSTACLES, 4)), gestures=gestures, difficulty=0.8)
        for _ in range(40):
            command = chance.choice([*gestures, "fist", "rest", "unknown"]), chance.choice([0, 0.5, 1, 9, math.nan])
            for _ in range(chance.randint(1, 100)):
                round.step(*command)
                assert abs(round.sphere.side) < 12 and round.sphere.distance > 0 and round.sphere.height > -20
        return round

    first, second = flail(), flail()
    assert first.trace == second.trace and len(first.trace) == pytest.approx(first.time / TRACE_STEP_S, abs=1.01)
