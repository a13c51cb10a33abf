"""Where samples come from: the armband, a recording, or a simulated arm.

Start with `base.Source`, the interface that they all have. `myo` is the armband's driver, and `paced` holds the sources
that need no device. `ArmSource` streams either a simulated arm (`simulator`) or one that is cut together from a
recording (`spliced`).
"""

from recognizer.sources.base import Source, SourceStatus
from recognizer.sources.myo.armband import MyoArmband
from recognizer.sources.paced import ArmSource, Replay
from recognizer.sources.simulator import ArmTraits, SimulatedArm

__all__ = ["ArmSource", "ArmTraits", "MyoArmband", "Replay", "SimulatedArm", "Source", "SourceStatus"]
