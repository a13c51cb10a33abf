import statistics
from itertools import groupby

import pytest

from game.levels import Level, Piece, shipped_levels
from game.player import ScriptedPlayer
from game.rules import STEP, Round


def one_obstacle(kind):
    return Round(Level(id="test", title="Test", track=[Piece(kind=kind)]))


def test_reactions_take_250_ms_give_or_take_80():
    reactions = []
    for seed in range(60):
        round, player = one_obstacle("hurdle"), ScriptedPlayer(seed)
        events = []
        while player.intent(round) is None:
            events += round.step(None, 0)
        reactions.append(round.time - events[0].time)
    assert statistics.mean(reactions) == pytest.approx(0.25, abs=0.03)
    assert statistics.stdev(reactions) == pytest.approx(0.08, abs=0.025)


@pytest.mark.parametrize("kind", ["hurdle", "tunnel", "door", "ramp", "switch"])
def test_the_player_relaxes_and_tries_again_when_nothing_happens(kind):
    round, player = one_obstacle(kind), ScriptedPlayer(0)
    intents = []
    while round.time < 25:
        intents.append(player.intent(round))
        round.step(None, 0)
    spells = [(action, len(list(steps)) * STEP) for action, steps in groupby(intents)][:-1]
    assert {action for action, _ in spells} == {None, round.prompt.action}
    assert len(spells) >= 6
    assert all(seconds >= (0.8 if action else 1.49) for action, seconds in spells)


def test_one_player_plays_round_after_round():
    player = ScriptedPlayer(0)
    for _ in range(2):
        round = Round(shipped_levels()[0])
        while not round.finished and round.time < 90:
            round.step(player.intent(round), 1)
        assert (round.finished, round.falls, player.intent(round)) == (True, 0, None)
