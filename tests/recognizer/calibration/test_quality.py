"""The two ratios that describe a sitting's signal."""

import pytest

from recognizer.calibration.cues import perform, warm_up_cues
from recognizer.calibration.quality import signal_quality
from recognizer.sources import ArmTraits, SimulatedArm


def quality(gestures=("open", "extension", "flexion"), **traits):
    return signal_quality(perform(SimulatedArm(ArmTraits(**traits)), warm_up_cues(gestures)))


def test_co_contraction_raises_the_one_and_lowers_the_other():
    healthy, spastic = quality(), quality(co_contraction=0.6)
    assert spastic.co_contraction > healthy.co_contraction + 0.1
    assert spastic.distinctness < healthy.distinctness - 0.1


def test_another_wearing_gives_about_the_same():
    usual, other = quality(), quality(strength=0.6, rotation=100)
    assert (other.co_contraction, other.distinctness) == pytest.approx(
        (usual.co_contraction, usual.distinctness), abs=0.08
    )


def test_one_gesture_has_nothing_to_be_distinct_from():
    assert quality(["fist"]).distinctness is None
