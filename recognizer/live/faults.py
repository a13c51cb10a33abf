"""The reasons why there is no signal to play with, in words short enough to be shown large."""

from typing import Literal, NamedTuple

from recognizer.sources.myo.faults import LinkFault

LOW_BATTERY_PERCENT = 15


class Fault(NamedTuple):
    """What is wrong with the signal, and what the patient can do about it."""

    about: Literal["link", "battery", "dongle", "skin", "program"]
    headline: str
    advice: str

    def __str__(self) -> str:
        return f"{self.headline}. {self.advice}"


QUIET = Fault("link", "The band went quiet", "Stay near the computer.")
OUT_OF_RANGE = Fault("link", "The band is out of reach", "Come closer to the computer.")
NOT_FOUND = Fault("link", "The band is out of reach", "Come closer. Move your arm to wake it, or charge it.")
WEAK_LINK = Fault("link", "The link is weak", "Come closer to the computer.")
GARBLED = Fault("dongle", "The signal is garbled", "Pull out the USB dongle and plug it in again.")
DONGLE_PULLED = Fault("dongle", "The dongle is out", "Plug in the USB dongle.")
DONGLE_BUSY = Fault("dongle", "The dongle is busy", "Close Myo Connect, or the other program that uses it.")
LOW_BATTERY = Fault("battery", "The battery is low", "Charge the band soon.")
FLAT_BATTERY = Fault("battery", "The battery is empty", "Charge the band.")
SENSOR = Fault("skin", "A sensor is loose", "Press the band flat on your arm.")
BAND_OFF = Fault("skin", "The band is off", "Put it on, just below the elbow.")
FAILED = Fault("program", "Something went wrong", "Trying again. If this stays, start Myosphere again.")

_OF_PROBLEM: dict[str, Fault] = {
    LinkFault.LOST: OUT_OF_RANGE,
    LinkFault.NO_CONNECTION: OUT_OF_RANGE,
    LinkFault.NO_ARMBAND: NOT_FOUND,
    LinkFault.NO_DONGLE: DONGLE_PULLED,
    # Without its dongle, the armband is looked for over Bluetooth, which many computers lack.
    LinkFault.NO_BLUETOOTH: DONGLE_PULLED,
    LinkFault.DONGLE_BUSY: DONGLE_BUSY,
    LinkFault.FLAT_BATTERY: FLAT_BATTERY,
}


def fault_of(problem: str) -> Fault:
    """Return the fault to show for a silent source, given its `SourceStatus.problem`."""
    return _OF_PROBLEM.get(problem) or Fault("link", "No signal from the band", problem)
