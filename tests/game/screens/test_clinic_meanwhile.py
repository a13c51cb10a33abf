"""The therapist's pages change the data while the game is open."""

import shutil
from types import SimpleNamespace

import pytest

from clinic.backups.manager import Backups
from clinic.backups.restoring import restore
from clinic.log.faults import UnknownPatientError
from game.navigation.wizard import WizardNavigator
from recognizer.calibration import CalibrationStore
from tests.game.screens.test_session import prescribe


def test_home_shows_the_name_and_plan_that_are_stored_now(ann):
    backup = (backups := Backups(ann.store.folder)).make()
    prescribe(ann, dose=77)
    ann.click("Settings")
    restore(backups, backup)
    ann.store.rename(ann.patient, "Anna")
    ann.click("Done")
    assert ann.says("Hello, Anna") and ann.says("of 150 moves")


def test_nothing_is_stored_again_for_a_deleted_patient(ann, wizard_recording):
    navigator, session = ann.navigator, ann.navigator._session
    wizard = WizardNavigator(ann.window, session, pytest.fail, pytest.fail)
    wizard._wizard = SimpleNamespace(recording=wizard_recording, gestures=wizard_recording.gestures)
    ann.click("Settings")
    ann.store.delete_patient(ann.patient)
    for step in (
        wizard._keep,
        lambda: ann.click("Done"),
        lambda: navigator._therapist._toggle_sending(session, pytest.fail),
        navigator._playing(session).start,
        lambda: navigator.home(ann.patient),
    ):
        with pytest.raises(UnknownPatientError):  # The main loop shows this error, and then the players.
            step()
        assert not session.folder.exists()


def test_a_round_asks_only_for_what_is_being_recognized(ann, wizard_recording):
    session = ann.navigator._session
    CalibrationStore(session.folder).save(wizard_recording, ["fist"])
    session.load()
    shutil.rmtree(session.folder / "calibration")
    assert list(session.mapping()) == ["fist"]


def test_an_archived_patient_is_not_told_to_choose_a_name_that_is_hidden(game):
    game.store.set_archived(game.store.add_patient("Ann"), True)
    game.click("New player")
    game.type("ann")
    game.click("Done")
    assert game.says("Ask your therapist") and len(game.store.patients()) == 1
