"""The arms that can give the demo its EMG: a simulated one, or one made of a real person's recorded holds."""

from dataclasses import dataclass
from pathlib import Path

from myosphere_core.errors import UserError
from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer import Recording
from recognizer.recordings.reader import read_myo_recording
from recognizer.recordings.splitting import split_holds
from recognizer.sources import SimulatedArm
from recognizer.sources.paced import Arm
from recognizer.sources.spliced import SplicedArm


@dataclass(frozen=True)
class DemoArm:
    """An arm that makes gestures on request, with the gestures that it knows."""

    arm: Arm
    gestures: tuple[str, ...]
    calibration: Recording | None = None
    """The recording to calibrate on. Without one, the arm goes through the wizard."""


def simulated_arm(seed: int) -> DemoArm:
    return DemoArm(SimulatedArm(seed=seed), DEFAULT_GESTURES)


def replayed_arm(sitting: Path) -> DemoArm:
    """Make an arm that is calibrated on a person's first three holds, and plays with their later ones."""
    recording = read_myo_recording(sitting)
    cued = recording.gestures
    gestures = DEFAULT_GESTURES if set(DEFAULT_GESTURES) <= set(cued) else cued
    first, later = split_holds(recording, gestures)
    if not gestures or set(later.gestures) != set(gestures):
        raise UserError(f"{sitting} needs four or more cued holds of each gesture. Choose a sitting of myo-readings.")
    return DemoArm(SplicedArm(later), gestures, first)
