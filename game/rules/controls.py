"""The five actions, and the filter that turns a late, ragged stream of commands into what the person meant."""

import math
from dataclasses import dataclass

from myosphere_core.gestures import REST

STEP = 0.01
"""Seconds of play in one `Round.step`."""

TAP = "tap"
"""The one gesture that cannot be held, only repeated."""

STRONGEST = 2.0

_DROPOUT_S = 0.4  # a shorter break in a hold is no release
_BETWEEN_TAPS_S = 1.3
_SMOOTHING_S = 0.25
_TAP_FADE_S = 2.0


@dataclass(slots=True)
class Hold:
    """One contraction. `strength` is smoothed, and `peak` is the most that it has reached."""

    gesture: str
    strength: float
    peak: float = 0.0
    seconds: float = 0.0
    unseen_s: float = 0.0
    spent: bool = False
    """It was meant for something earlier."""

    def follow(self, strength: float) -> None:
        self.unseen_s = 0.0
        self.peak = max(self.peak, strength)
        if self.gesture == TAP:  # its strength is that of its beats, not of the pauses between them
            self.strength = max(strength, self.strength * (1 - STEP / _TAP_FADE_S))
        else:
            self.strength += (strength - self.strength) * STEP / _SMOOTHING_S


class Controls:
    """Bridges dropouts and slips, smooths strength, and makes each obstacle cost a new contraction."""

    def __init__(self) -> None:
        self._holds: dict[str, Hold] = {}
        self.quiet_s = 0.0
        """For how long no gesture has been made."""

    def feed(self, gesture: str, strength: float) -> None:
        """Take this step's raw command."""
        for hold in list(self._holds.values()):
            hold.seconds += STEP
            hold.unseen_s += STEP
            if hold.unseen_s > (_BETWEEN_TAPS_S if hold.gesture == TAP and not hold.spent else _DROPOUT_S):
                del self._holds[hold.gesture]
        self.quiet_s = self.quiet_s + STEP if gesture == REST else 0.0
        if gesture != REST:
            strength = min(max(strength, 0.0), STRONGEST) if math.isfinite(strength) else 0.0
            self._holds.setdefault(gesture, Hold(gesture, strength)).follow(strength)

    def hold_of(self, gesture: str) -> Hold | None:
        return self._holds.get(gesture)

    def latest(self) -> Hold | None:
        return min(self._holds.values(), key=lambda hold: hold.unseen_s, default=None)

    def spend(self) -> None:
        """Whatever is held now does nothing more until it has been released."""
        for hold in self._holds.values():
            hold.spent = True
