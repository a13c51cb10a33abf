import random
from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.levels.endless import endless_level
from game.rules.difficulty import Difficulty, demands_at
from game.rules.guided.round import GuidedRound
from game.scripted.guided import GuidedPlayer
from game.scripted.player import Body, PlayerTraits
from tests.game.rules.playing import FIVE, attempts, play


@given(st.lists(st.floats(0, 1), min_size=2, max_size=2), st.floats(0, 1), st.lists(st.booleans(), max_size=80))
def test_the_level_never_leaves_the_limits(limits, start, outcomes):
    difficulty = Difficulty(start, *sorted(limits))
    for passed in outcomes:
        difficulty.record(passed)
        assert min(limits) <= difficulty.level <= max(limits)


@pytest.mark.parametrize("ability", [0.2, 0.5, 0.9])
def test_the_share_passed_settles_in_the_target(ability):
    difficulty, chance, outcomes = Difficulty(), random.Random(0), []
    for _ in range(200):
        outcomes.append(chance.gauss(ability, 0.1) > difficulty.level)
        difficulty.record(outcomes[-1])
    assert 70 <= sum(outcomes[100:]) <= 85


def test_every_demand_rises_with_the_level():
    steps = [asdict(demands_at(level / 10)) for level in range(11)]
    for name in steps[0]:
        values = [step[name] for step in steps]
        assert values == sorted(set(values), reverse=name not in ("pace", "hold_s", "strength"))


@pytest.mark.parametrize(("reaction_s", "adapt", "direction"), [(0.25, True, 1), (3.5, True, -1), (0.25, False, 0)])
def test_a_round_adapts_the_difficulty_that_it_is_given(reaction_s, adapt, direction):
    difficulty = Difficulty(adapt=adapt)
    events = play(
        GuidedRound(endless_level(0, 0, FIVE, 10), FIVE, difficulty),
        GuidedPlayer(Body(0, PlayerTraits(reaction_s))).intent,
    )
    assert attempts(events)[0]["difficulty"] == 0.3
    assert (difficulty.level > 0.35) - (difficulty.level < 0.25) == direction


@pytest.mark.parametrize("settings", [{"start": float("nan")}, {"high": 2}, {"low": 0.8, "high": 0.2}])
def test_senseless_limits_are_refused(settings):
    with pytest.raises(ValueError, match="from 0 to 1"):
        Difficulty(**settings)
