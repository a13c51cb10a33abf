"""In a Guided round, only the gesture that is asked for, made from rest, wins a star and is useful."""

import random

import pytest

from game.scripted.guided import GuidedPlayer
from tests.game.rules.playing import FIVE, RESTING, attempts, play, round_of, told_to_act


def details(events, kind):
    return [event.detail for event in events if event.kind == kind]


def at_a_door(*moves, then=None):
    """Make each move, a gesture and its seconds, from the prompt on. Then play on, properly unless told otherwise."""
    round = round_of("door")
    events = play(round, RESTING, until=told_to_act)
    for gesture, seconds in moves:
        events += play(round, (gesture, 1.0), seconds)
    return round, events + play(round, then or GuidedPlayer().intent)


def test_a_wrong_move_costs_the_star_and_is_named_but_putting_it_right_is_useful():
    round, events = at_a_door(("fist", 0.6), ("rest", 0.8))
    [miss], [attempt] = details(events, "miss"), attempts(events)
    assert (miss["reason"], miss["gesture"], miss["made"], attempt["made"]) == ("wrong", "extension", "fist", "fist")
    assert (round.stars, [each["gesture"] for each in details(events, "useful")]) == (0, ["extension"])


@pytest.mark.parametrize(
    "moves",
    [[("fist", 0.25)], [("extension", 0.5), ("flexion", 0.6)], [("fist", 0.2), ("rest", 1), ("ulnar", 0.2)]],
    ids=["slip", "twitch", "blips"],
)
def test_a_slip_or_a_twitch_costs_nothing(moves):
    round, events = at_a_door(*moves, then=("extension", 1.0))
    assert (round.stars, len(details(events, "useful"))) == (1, 1)


@pytest.mark.parametrize(
    "moves", [[("fist", 0.6)], [("fist", 0.6), ("rest", 0.8), ("ulnar", 0.6), ("rest", 0.8)]], ids=["tense", "guessed"]
)
def test_trying_gestures_until_one_works_is_not_useful(moves):
    _, events = at_a_door(*moves, then=("extension", 1.0))
    assert (len(details(events, "accepted")), details(events, "useful")) == (1, [])


def test_going_from_gesture_to_gesture_without_letting_go_costs_the_star():
    round = round_of("door", "tunnel")
    play(round, RESTING, until=told_to_act)
    play(round, ("extension", 1), until=lambda round: round.stars)
    events = play(round, ("ulnar", 1))
    assert (round.stars, attempts(events)[-1]["reason"], details(events, "useful")) == (1, "tense", [])


def test_a_fall_does_not_bring_back_the_star_that_a_wrong_move_cost():
    round = round_of("gap")
    play(round, RESTING, until=told_to_act)
    play(round, ("fist", 1), until=lambda round: round.falls)
    assert attempts(play(round, GuidedPlayer().intent))[-1]["passed"]
    assert round.stars == 0


def test_moving_to_a_beat_without_looking_wins_few_stars():
    round, chance = round_of(*["hurdle", "door", "tunnel", "gate", "ramp"] * 4), random.Random(0)
    while not round.finished:
        play(round, RESTING, 1.5)
        play(round, (chance.choice(list(FIVE)), 1), 1.5)
    assert round.stars <= 0.3 * round.possible_stars
