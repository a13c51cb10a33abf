import statistics
from itertools import groupby

import pytest

from game.rules.controls import STEP
from game.scripted.guided import GuidedPlayer
from game.scripted.player import Body, PlayerTraits
from tests.game.rules.playing import RESTING, attempts, play, round_of


def delay(player):
    """Return the time from the prompt to the gesture."""
    round, acted_at, prompted_at = round_of("hurdle"), None, None
    while acted_at is None or prompted_at is None:
        if player.intent(round) != RESTING:
            acted_at = acted_at or round.time
        prompted_at = next((event.time for event in round.step(*RESTING) if event.kind == "prompt"), prompted_at)
    return acted_at - prompted_at


def test_reactions_take_250_ms_give_or_take_80():
    reactions = [delay(GuidedPlayer(Body(seed))) for seed in range(60)]
    assert statistics.mean(reactions) == pytest.approx(0.25, abs=0.03)
    assert statistics.stdev(reactions) == pytest.approx(0.08, abs=0.025)


def test_anticipation_starts_that_much_earlier():
    assert delay(GuidedPlayer(Body(1, PlayerTraits(anticipate_s=1)))) == pytest.approx(
        delay(GuidedPlayer(Body(1))) - 1, abs=0.1
    )


@pytest.mark.parametrize("kind", ["hurdle", "tunnel", "door", "ramp", "switch"])
def test_the_player_relaxes_and_tries_again_when_nothing_happens(kind):
    round, player = round_of(kind), GuidedPlayer()
    intents = []
    while round.time < 14:
        intents.append(player.intent(round)[0])
        round.step(*RESTING)
    spells = [(gesture, len(list(steps)) * STEP) for gesture, steps in groupby(intents)][:-1]
    assert {gesture for gesture, _ in spells} == {"rest", round.prompt.gesture}
    assert len(spells) >= 6
    assert min(seconds for _, seconds in spells) >= 0.79


def test_the_player_steers_by_the_strength_bar():
    round, player = round_of("bridge"), GuidedPlayer()

    def loud(round):
        gesture, effort = player.intent(round)
        return gesture, 1.8 * effort

    assert attempts(play(round, loud))[0]["passed"]


def test_work_tires_a_player_from_round_to_round():
    player, efforts = GuidedPlayer(Body(0, PlayerTraits(most_effort=1, endurance_s=10))), []
    for _ in range(3):
        round = round_of("door", "door")
        play(round, player.intent, until=lambda round: round.prompt and round.prompt.done)
        efforts.append(player.intent(round)[1])
        play(round, player.intent)
        assert (round.finished, player.intent(round)) == (True, RESTING)
    assert efforts[2] < efforts[1] < 0.9 < efforts[0]
