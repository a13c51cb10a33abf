from types import SimpleNamespace

import pytest

from game.rules.messages import Prompt
from game.session.glove_session import GloveSession


def test_a_glove_that_is_never_ready_holds_a_round_up_only_so_long_at_each_obstacle():
    state = SimpleNamespace(phase="running", helping=False)
    assist = GloveSession(SimpleNamespace(state=state, can_make=lambda _: True, wait_s=lambda _: 5.0), "assist")
    prompt = Prompt("fist", "accelerate", "ramp", now=True)
    for _ in range(2):
        waited_s = 0.1 * sum(assist.round_must_wait(0.1, prompt, "fist") for _ in range(900))
        assert waited_s == pytest.approx(30, abs=0.2)
        assert not assist.round_must_wait(0.1, None, "rest")
