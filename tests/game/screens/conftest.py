import pytest

from clinic import Store
from game.ui.window import Window
from tests.game.screens.driver import Driver


@pytest.fixture
def game(home):
    with Store(home) as store, Window(offscreen=True, size=(640, 360)) as window:
        yield Driver(window, store)
