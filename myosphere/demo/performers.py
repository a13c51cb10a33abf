"""Whose muscles the scripted player uses."""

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
class Performer:
    arm: Arm
    gestures: tuple[str, ...]
    calibration: Recording | None = None
    """Without one, the arm goes through the wizard."""


def simulated_performer(seed: int) -> Performer:
    return Performer(SimulatedArm(seed=seed), DEFAULT_GESTURES)


def replayed_performer(sitting: Path) -> Performer:
    """Calibrates on a person's holds 1-3, and plays with their later ones."""
    recording = read_myo_recording(sitting)
    cued = recording.gestures
    gestures = DEFAULT_GESTURES if set(DEFAULT_GESTURES) <= set(cued) else cued
    first, later = split_holds(recording, gestures)
    if not gestures or set(later.gestures) != set(gestures):
        raise UserError(f"{sitting} needs four or more cued holds of each gesture. Choose a sitting of myo-readings.")
    return Performer(SplicedArm(later), gestures, first)
