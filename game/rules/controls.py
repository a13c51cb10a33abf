"""Turns the recognizer's commands, which can drop out or slip for a moment, into steady holds."""

import math
from dataclasses import dataclass

from myosphere_core.gestures import REST

STEP = 0.01
"""Seconds of play in one `Round.step`."""

TAP = "tap"
"""The one gesture that cannot be held, only repeated."""

STRONGEST = 2.0  # Strength is capped at this, where 1 is the effort at calibration.

REST_S = 0.5
"""A hand has come to rest once it has made no gesture for this long. That is longer than any dropout."""

BLIP_S = 0.1
"""A gesture that is shorter than this is the recognizer's noise."""

_DROPOUT_S = 0.4  # A shorter break does not end a hold.
_BETWEEN_TAPS_S = 1.3  # Taps that are closer together than this count as one hold.
_SMOOTHING_S = 0.25  # Strength is smoothed with this time constant.
_TAP_FADE_S = 2.0  # Between taps, their strength fades with this time constant.


def longest_break_s(gesture: str) -> float:
    """Return for how long a gesture can be missing from the commands without ending its hold."""
    return _BETWEEN_TAPS_S if gesture == TAP else _DROPOUT_S


class RestWatch:
    """Tells whether the hand has come to rest. A dropout is not a rest, and a blip does not end one."""

    def __init__(self) -> None:
        self.tense_s = 0.0
        """Seconds since the hand was last at rest."""
        self._quiet_s, self._active_s = REST_S, 0.0

    @property
    def at_rest(self) -> bool:
        return self._quiet_s >= REST_S and not self._active_s

    def feed(self, gesture: str) -> None:
        """Take this step's raw command."""
        if gesture == REST:
            self._quiet_s, self._active_s = self._quiet_s + STEP, 0.0
        else:
            self._active_s += STEP
            if self._active_s >= BLIP_S:
                self._quiet_s = 0.0
        self.tense_s = 0.0 if self.at_rest else self.tense_s + STEP

    def interrupt(self) -> None:
        """Start timing a rest afresh, because the hand was not seen for a while."""
        self._quiet_s = 0.0


@dataclass(slots=True)
class Hold:
    """One gesture, from its start until the hand lets go. `strength` is smoothed, and `peak` is its raw maximum."""

    gesture: str
    strength: float
    peak: float = 0.0
    seconds: float = 0.0
    unseen_s: float = 0.0
    """Seconds since the gesture was last the command."""
    spent: bool = False
    """Whether the hold began too early for this obstacle or was used already, and so has no effect."""
    seen_s: float = 0.0
    """For how long in all the gesture has been the command."""
    tense_before_s: float = 0.0
    """For how long the hand had been without rest when the hold began."""

    def follow(self, strength: float) -> None:
        self.unseen_s = 0.0
        self.seen_s += STEP
        self.peak = max(self.peak, strength)
        if self.gesture == TAP:  # Tapping is as strong as its taps, not as the pauses between them.
            self.strength = max(strength, self.strength * (1 - STEP / _TAP_FADE_S))
        else:
            self.strength += (strength - self.strength) * STEP / _SMOOTHING_S


class Controls:
    """The holds in progress. It bridges dropouts, smooths strength, and makes each obstacle need a new hold."""

    def __init__(self) -> None:
        self._holds: dict[str, Hold] = {}
        self.quiet_s = 0.0
        """For how long no gesture has been made."""
        self.rest = RestWatch()

    def feed(self, gesture: str, strength: float) -> None:
        """Take this step's raw command."""
        for hold in list(self._holds.values()):
            hold.seconds += STEP
            hold.unseen_s += STEP
            if hold.unseen_s > (_DROPOUT_S if hold.spent else longest_break_s(hold.gesture)):
                del self._holds[hold.gesture]
        self.quiet_s = self.quiet_s + STEP if gesture == REST else 0.0
        if gesture != REST:
            strength = min(max(strength, 0.0), STRONGEST) if math.isfinite(strength) else 0.0
            self._holds.setdefault(gesture, Hold(gesture, strength, tense_before_s=self.rest.tense_s)).follow(strength)
        self.rest.feed(gesture)

    def hold_of(self, gesture: str) -> Hold | None:
        return self._holds.get(gesture)

    def latest(self) -> Hold | None:
        """Return the hold whose gesture was the command most recently."""
        return min(self._holds.values(), key=lambda hold: hold.unseen_s, default=None)

    def spend(self) -> None:
        """Mark every hold as spent, so that its gesture does nothing more until it has been released."""
        for hold in self._holds.values():
            hold.spent = True
