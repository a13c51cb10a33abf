import signal
from contextlib import suppress

import pytest

from game.system.interruptions import interruptible


def test_the_window_obeys_a_ctrl_c_that_was_swallowed(game):
    with interruptible():
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        with pytest.raises(KeyboardInterrupt):
            game.window.draw()
    game.window.draw()
