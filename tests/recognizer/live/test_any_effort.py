"""The recognizer that works the menus without a calibration."""

import numpy as np
import pytest

from recognizer.calibration.cues import perform, timetable
from recognizer.live.any_effort import AnyEffort
from recognizer.sources import ArmTraits, SimulatedArm


@pytest.mark.parametrize("severity", [0, 0.5, 0.8])
@pytest.mark.parametrize("gesture", ["fist", "open", "flexion", "extension"])
def test_any_gesture_of_any_arm_counts_and_rest_does_not(gesture, severity):
    recording = perform(SimulatedArm(ArmTraits.impaired(severity)), timetable([gesture], 1, 2.5, 4, first_rest_s=3))
    active = np.array([event.gesture != "rest" for event in AnyEffort().feed(recording.samples)])
    assert (active[:150].any(), active[190:275].mean() > 0.9, active[380:].any()) == (False, True, False)


def test_two_loose_sensors_are_no_effort():
    samples = SimulatedArm().produce(1200)
    samples[400:, 2:4] = np.random.default_rng(0).normal(0, 60, (800, 2))
    assert {event.gesture for event in AnyEffort().feed(samples)} == {"rest"}
