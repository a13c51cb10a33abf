"""The Myo armband, through its USB dongle or the computer's own Bluetooth."""

from recognizer.sources.myo.armband import MyoArmband
from recognizer.sources.myo.dongle import dongle_ports
from recognizer.sources.myo.link import Deadlines, NearbyArmband

__all__ = ["Deadlines", "MyoArmband", "NearbyArmband", "dongle_ports"]
