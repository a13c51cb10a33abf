"""A good warm-up updates the calibration, and a bad one changes nothing."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from myosphere_core.errors import UserError
from myosphere_core.gestures import BUILT_IN_GESTURES, DEFAULT_GESTURES
from recognizer.calibration import CalibrationStore
from recognizer.calibration.cues import perform, warm_up_cues
from recognizer.live import Recognizer
from recognizer.sources import ArmTraits, SimulatedArm
from tests.recognizer.live.test_recognizer import commands, holds


@pytest.fixture
def store(tmp_path, wizard_recording):
    store = CalibrationStore(tmp_path)
    store.save(wizard_recording, DEFAULT_GESTURES)
    return store


def warm_up(made=DEFAULT_GESTURES, rotation=0):
    """Return a warm-up with the usual cues, in which the arm really makes the gestures in `made`."""
    arm = SimulatedArm(ArmTraits(rotation=rotation), sitting=7)
    return replace(perform(arm, warm_up_cues(made)), cues=perform(arm, warm_up_cues(DEFAULT_GESTURES)).cues)


def plays_right(store, rotation):
    played = holds(DEFAULT_GESTURES, traits=ArmTraits(rotation=rotation))
    return commands(Recognizer(store.load()), played) == list(DEFAULT_GESTURES)


@pytest.mark.parametrize("count", range(1, 11))
def test_a_warm_up_takes_at_most_25_seconds(count):
    assert sum(cue.seconds for cue in warm_up_cues(BUILT_IN_GESTURES[1 : count + 1])) <= 25


@pytest.mark.parametrize("rotation", [70, 160])
def test_a_warm_up_mends_a_turned_band(store, rotation):
    assert not plays_right(store, rotation)
    assert store.refit(warm_up(rotation=rotation)).carried_over == ()
    assert plays_right(store, rotation)


@pytest.mark.parametrize("instead", ["rest", "extension"])
def test_one_failed_hold_is_made_up_from_earlier_days(store, instead):
    verdict = store.refit(warm_up([*DEFAULT_GESTURES[:4], instead], rotation=90))
    assert verdict.carried_over == ("ulnar",)
    assert plays_right(store, 90)


@pytest.mark.parametrize(
    "bad",
    [
        lambda: warm_up(["rest"] * 5),
        lambda: warm_up(["fist"] * 5),
        lambda: warm_up([*DEFAULT_GESTURES[1:], "fist"]),
        lambda: replace(warm_up(), samples=warm_up().samples * (np.arange(8) > 1)),
        lambda: replace(warm_up(), samples=np.random.default_rng(0).normal(0, 30, warm_up().samples.shape)),
        lambda: perform(SimulatedArm(), warm_up_cues(["open"])),
    ],
    ids=["no movement", "one gesture throughout", "out of step", "two dead sensors", "noise", "other gestures"],
)
def test_a_bad_warm_up_changes_nothing(store, tmp_path, bad):
    before = {file: file.read_bytes() for file in tmp_path.rglob("*.*")}
    with pytest.raises(UserError):
        store.refit(bad())
    assert {file: file.read_bytes() for file in tmp_path.rglob("*.*")} == before


def test_there_is_no_warm_up_before_a_calibration(tmp_path):
    with pytest.raises(UserError, match="no calibration"):
        CalibrationStore(tmp_path).refit(warm_up())


def test_a_warm_up_leaves_out_a_dead_sensor_and_the_next_takes_it_back(store):
    for working, left_out in ((np.arange(8) != 1, (1,)), (np.ones(8), ())):
        assert store.refit(replace(warm_up(), samples=warm_up().samples * working)).usable == DEFAULT_GESTURES
        calibration = store.load()
        events = Recognizer(calibration).feed(
            perform(SimulatedArm(sitting=7), warm_up_cues(DEFAULT_GESTURES)).samples * working
        )
        assert calibration.tolerance.left_out == left_out
        assert tuple(name for name, _ in groupby(each.gesture for each in events) if name != "rest") == DEFAULT_GESTURES
