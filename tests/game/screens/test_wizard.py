import numpy as np
import pytest

from game.screens.calibration.armband import ArmbandScreen
from game.screens.calibration.review import ReviewScreen
from game.screens.calibration.try_out import TryOutScreen
from game.screens.rounds.play import PlayScreen
from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer.calibration import CalibrationStore
from tests.game.screens.test_session import prescribe


def calibrations(game):
    [patient] = game.store.patients()
    return CalibrationStore(game.store.patient_folder(patient))


def reach_cues(game, name="Zoë", arm="Left arm"):
    game.add_player(name, arm)
    game.click("Next")
    game.wait(1)
    game.click("Next")


def test_a_new_patient_calibrates_within_three_minutes_and_plays(game):
    reach_cues(game)
    assert game.follow_cues() == set(DEFAULT_GESTURES)
    for gesture in DEFAULT_GESTURES:
        assert isinstance(game.screen, TryOutScreen)
        game.band.intend(gesture)
        game.wait(2)
        game.band.intend("rest")
        game.wait(2)
    assert game.texts().count("✔") == 5
    assert not calibrations(game).exists()
    game.click("Keep")
    assert isinstance(game.screen, PlayScreen)
    assert game.clock.now < 150
    assert calibrations(game).load().gestures == DEFAULT_GESTURES
    assert [(patient.name, patient.arm) for patient in game.store.patients()] == [("Zoë", "left")]


def test_only_weak_and_alike_gestures_are_done_again(game):
    reach_cues(game)
    game.follow_cues(instead={"ulnar": "rest", "radial": "extension"})
    assert isinstance(game.screen, ReviewScreen)
    assert game.says("Too weak") and game.says("Too much like\nWrist out")
    game.click("Try again")
    assert game.follow_cues() == {"ulnar", "radial", "extension"}
    game.click("Keep")
    assert calibrations(game).load().gestures == DEFAULT_GESTURES


def test_leaving_out_keeps_one_of_two_alike_gestures(game):
    reach_cues(game)
    game.follow_cues(instead={"ulnar": "rest", "radial": "extension"})
    game.click("Leave out")
    game.click("Keep")
    assert calibrations(game).load().gestures == ("fist", "extension", "flexion")


def test_an_invented_gesture_is_calibrated_under_its_name(game):
    game.add_player("Ann")
    for title in ("Wrist out", "Wrist in", "Wrist up", "Wrist down"):
        game.click(title)
    game.click("My own move")
    game.type("Rest")
    game.click("Done")
    assert game.says("That name is taken")
    game.type("ful wave")
    game.click("Done")
    game.click("Next")
    game.click("Next")
    game.follow_cues()
    game.click("Keep")
    assert calibrations(game).load().gestures == ("fist", "Restful wave")


def test_a_hold_that_loses_its_signal_is_asked_for_again(game):
    reach_cues(game)
    recorder = game.screen.recorder
    game.wait(7)
    assert recorder.cue.gesture == "fist"
    game.band.silent = True
    game.wait(3)
    assert game.says("Waiting for the band")
    game.band.silent = False
    game.wait(1)
    assert (recorder.cue.gesture, recorder.next_gesture) == ("rest", "fist")


@pytest.mark.parametrize(
    ("signal", "words"),
    [
        (lambda t: 0 * t, "Flat"),
        (lambda t: 40 * np.sin(2 * np.pi * 50 * t / 200 + 1), "Loose"),
        (lambda t: 127 * np.sign(np.sin(t)), "Too loud"),
    ],
)
def test_the_band_screen_names_a_bad_sensor(game, signal, words):
    game.add_player("Ann")
    game.click("Next")
    game.wait(3)
    assert game.says("The band is ready")
    healthy = game.band.read

    def faulty(timeout):
        samples = healthy(timeout).copy()
        samples[:, 2] = signal(round(game.clock.now * 200) + np.arange(len(samples)))
        return samples

    game.band.read = faulty
    game.wait(3)
    assert game.says(words) and game.texts().count("✔ Good") == 7


def test_without_a_band_the_way_on_is_the_keys(game):
    game.band.silent = True
    game.add_player("Ann")
    game.click("Next")
    assert isinstance(game.screen, ArmbandScreen)
    assert "Next" not in [button.text for button in game.screen.visible_buttons()]
    game.click("Play with keys")
    assert isinstance(game.screen, PlayScreen)
    assert not calibrations(game).exists()


def test_an_invented_name_must_survive_being_saved(game):
    game.add_player("Ann")
    # The last name is stored with two letters for each that was typed.
    for name, refusal in (("wave", None), ("WAVE", "taken (wave)"), ("\N{DEVANAGARI LETTER QA}" * 31, "60 letters")):
        game.click("My own move")
        game.type(name)
        game.click("Done")
        if refusal:
            assert game.says(refusal)
            game.click("Back")


def test_a_wizard_that_is_left_keeps_the_arm_of_the_calibration(ann):
    for button in ("Settings", "Set up my moves", "Left arm", "Back", "Back"):
        ann.click(button)
    assert ann.store.patient(ann.patient.id).arm == ann.navigator._session.patient.arm == "right"


def test_a_new_calibration_that_is_kept_brings_its_arm(ann):
    prescribe(ann, gestures={"fist": "jump"})
    for button in ("Settings", "Set up my moves", "Left arm", "Next", "Next"):
        ann.click(button)
    ann.follow_cues()
    ann.click("Keep")
    assert ann.store.patient(ann.patient.id).arm == "left"
