import pytest

from clinic import Store
from game.ui import theme
from game.ui.window import Window
from recognizer.calibration import CalibrationStore
from tests.game.screens.driver import Driver


@pytest.fixture
def game(home):
    with Store(home) as store, Window(offscreen=True, size=(640, 360)) as window:
        yield Driver(window, store)
    theme.TextSize.scale = 1.0


@pytest.fixture
def ann(game, wizard_recording):
    """The game at the home screen of a patient with a calibration."""
    game.patient = game.store.add_patient("Ann")
    CalibrationStore(game.store.patient_folder(game.patient)).save(wizard_recording, wizard_recording.gestures)
    game.flow.home(game.patient)
    game.tick()
    return game
