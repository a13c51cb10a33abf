"""Where samples come from: the armband, a recording, or a simulated arm."""

from recognizer.sources.base import Source, SourceStatus
from recognizer.sources.myo.armband import MyoArmband
from recognizer.sources.paced import ArmSource, Replay
from recognizer.sources.simulator import ArmTraits, SimulatedArm

__all__ = ["ArmSource", "ArmTraits", "MyoArmband", "Replay", "SimulatedArm", "Source", "SourceStatus"]
