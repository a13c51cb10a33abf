import math

import pytest

from game.levels import Piece
from game.rules.guided.obstacles import OBSTACLES
from game.rules.guided.physics import SMALL
from game.scripted.guided import GuidedPlayer
from tests.game.rules.playing import FIVE, RESTING, attempts, play, round_of, sloppy, told_to_act

EXERCISES = [name for name, kind in OBSTACLES.items() if kind.action]
HOLDS = [name for name in EXERCISES if not OBSTACLES[name].quick]


def prompted(kind, **settings):
    round = round_of(kind, **settings)
    play(round, RESTING, until=told_to_act)
    return round, round.prompt.gesture


def missed(round):
    return round.obstacle.misses


@pytest.mark.parametrize("kind", [name for name in OBSTACLES if "length" in Piece.LIMITS[name]])
@pytest.mark.parametrize("extreme", [0, 1])
@pytest.mark.parametrize("difficulty", [0, 0.7])
def test_the_shortest_and_longest_obstacles_can_be_passed(kind, extreme, difficulty):
    round = round_of(kind, length=Piece.LIMITS[kind]["length"][extreme], difficulty=difficulty)
    play(round, sloppy(0, 0.2))
    assert (round.finished, round.stars) == (True, 1)


@pytest.mark.parametrize("kind", EXERCISES)
def test_rest_and_other_gestures_never_pass_but_are_let_through_in_the_end(kind):
    for gesture in ["rest", *(gesture for gesture in FIVE if FIVE[gesture] != OBSTACLES[kind].action)]:
        round, reason = round_of(kind), "late" if gesture == "rest" else "wrong"
        tried = attempts(
            play(round, lambda round, gesture=gesture: (gesture, 1) if round.time % 3 < 2 else RESTING, 50)
        )
        assert (round.finished, round.stars, round.falls) == (True, 0, OBSTACLES[kind].drops)
        assert {(attempt["passed"], attempt["reason"]) for attempt in tried} == {(False, reason)}
        assert tried[-1]["helped"]


@pytest.mark.parametrize("kind", OBSTACLES)
def test_an_arm_that_never_lets_go_passes_nothing_and_still_arrives(kind):
    round = round_of("road", kind, mapping={"flexion": "reverse"})
    tried = attempts(play(round, ("flexion", 0.8), 60))
    assert round.finished
    assert {(attempt["passed"], attempt["reason"]) for attempt in tried} == {(False, "tense")}


@pytest.mark.parametrize("kind", EXERCISES)
def test_one_hold_serves_one_obstacle_and_then_asks_to_relax(kind):
    round = round_of(kind, kind, mapping={"fist": "jump"})
    play(round, RESTING, until=told_to_act)
    play(round, (round.prompt.gesture, 0.8), until=lambda round: round.stars and round.prompt)
    play(round, (round.prompt.gesture, 0.8), 2.5)
    assert (round.prompt.relax, round.prompt.now) == (True, False)


@pytest.mark.parametrize("kind", EXERCISES)
def test_too_weak_is_a_miss_after_which_less_strength_does(kind):
    round, gesture = prompted(kind)
    needed = round.prompt.band[0]
    tried = attempts(play(round, (gesture, 0.9 * needed)))
    assert [(each["passed"], each["reason"], each["helped"]) for each in tried] == [(False, "weak", False)]


@pytest.mark.parametrize("kind", HOLDS)
def test_letting_go_is_a_miss_and_stops_the_sphere(kind):
    round, gesture = prompted(kind)
    play(round, (gesture, 0.8), 0.5)
    assert play(round, RESTING, until=missed)[-1].detail["reason"] == "let_go"
    assert 0.3 < round.prompt.done < 0.9
    assert abs(round.sphere.speed) < 0.3


@pytest.mark.parametrize("held_s", [0.1, 0.4, 0.7])
def test_letting_go_for_good_on_a_grate_is_a_fall(held_s):
    round, gesture = prompted("grate")
    play(round, (gesture, 1), held_s)
    play(round, RESTING, 8, until=lambda round: round.falls)
    assert round.falls == 1


@pytest.mark.parametrize("kind", EXERCISES)
@pytest.mark.parametrize("difficulty", [0, 0.3, 1])
def test_repeated_taps_pass_everything(kind, difficulty):
    round, _ = prompted(kind, mapping={"tap": "jump"}, difficulty=difficulty)
    began = round.time

    def taps(round):
        since = round.time - began
        return ("tap", 1.4 * math.sin(math.pi * since / 0.3) ** 2) if since % 1.5 < 0.6 else RESTING

    play(round, taps)
    assert round.stars == 1


@pytest.mark.parametrize("kind", ["gap", "hurdle"])
@pytest.mark.parametrize("wait", [0.1, 1.5, 3.5])
def test_a_brief_jump_anywhere_in_the_run_up_is_taken(kind, wait):
    round = round_of(kind)
    play(round, RESTING, until=lambda round: round.prompt)
    assert not round.prompt.now
    play(round, RESTING, wait)
    play(round, ("radial", 1), 0.1)
    assert round.prompt is None
    play(round, RESTING, 20)
    assert (round.finished, round.stars) == (True, 1)


def test_the_sphere_is_small_all_through_a_tunnel():
    round, gesture = prompted("tunnel", difficulty=0)
    tunnel = round.obstacle
    play(round, (gesture, 1), until=lambda round: tunnel.satisfied)
    play(round, ("extension", 1), 20, until=lambda round: round.sphere.radius > SMALL)
    assert tunnel.end < round.sphere.distance < tunnel.end + 2


def test_a_gate_shuts_on_the_late_and_opens_again():
    round, gesture = prompted("gate")
    gate = round.obstacle
    play(round, RESTING, 0.5)
    assert gate.openness == 1
    play(round, RESTING, until=missed)
    play(round, (gesture, 1), 1)
    assert (gate.openness, gate.satisfied, round.prompt.now) == (0, False, False)
    assert round.sphere.distance < gate.start
    play(round, (gesture, 1), 1)
    assert gate.satisfied


def test_going_long_before_a_gate_opens_is_a_miss():
    round = round_of("gate")
    play(round, RESTING, until=lambda round: round.prompt)
    assert attempts(play(round, ("fist", 1)))[0]["reason"] == "early"


def test_a_bridge_forgives_overshoot_and_noise():
    round, gesture = prompted("bridge", difficulty=0.8)
    began = round.time

    def ragged(round):
        since = round.time - began
        return gesture, 0.8 * (1 + 0.6 * math.exp(-since / 0.4)) + 0.4 * math.sin(30 * since)

    play(round, ragged)
    assert round.stars == 1


@pytest.mark.parametrize(("strength", "side", "reason"), [(0.2, -1, "weak"), (1.8, 1, "strong")])
def test_a_bridge_tilts_to_show_too_little_and_too_much(strength, side, reason):
    round, gesture = prompted("bridge")
    play(round, (gesture, strength), 1.6)
    assert round.obstacle.tilt * side > 0.5
    assert not round.obstacle.in_band
    assert play(round, (gesture, strength), until=missed)[-1].detail["reason"] == reason
    play(round, (gesture, 0.8), 0.6)
    assert round.obstacle.in_band


@pytest.mark.parametrize(("relax_s", "passed"), [(0.2, True), (2.0, True), (6.0, False)])
def test_a_calm_zone_opens_to_rest_and_times_the_letting_go(relax_s, passed):
    round = round_of("door", "calm")
    door, calm = round.course.obstacles
    play(round, GuidedPlayer().intent, until=lambda round: door.satisfied)
    play(round, ("extension", 1), relax_s)
    assert calm.openness == 0
    events = play(round, RESTING, until=told_to_act)
    assert (round.prompt.gesture, round.prompt.action, round.prompt.band) == ("rest", None, None)
    attempt = attempts(events + play(round, RESTING))[-1]
    assert (attempt["passed"], calm.openness) == (passed, 1)
    assert attempt["relax_s"] == pytest.approx(relax_s, abs=0.03)
