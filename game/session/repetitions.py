"""Counts repetitions: this is where a hold becomes a repetition of the dose.

Every hold of 0.1 s or more counts, whether or not an obstacle asked for it. `Play` passes on only the gestures that
have an action in the round.
"""

from dataclasses import dataclass, replace

from clinic import Repetition
from myosphere_core.gestures import REST

_DROPOUT_S = 0.3  # A shorter break belongs to the same repetition.
_SHORTEST_S = 0.1  # A shorter hold is not a repetition.


@dataclass
class _OngoingHold:
    gesture: str
    start: float
    end: float
    strength_sum: float = 0.0
    count: int = 0
    told_to_stop: float | None = None


class RepetitionCounter:
    """Cuts a stream of commands into repetitions. A repetition ends with rest or with another gesture."""

    def __init__(self) -> None:
        self._hold: _OngoingHold | None = None

    def observe(self, time: float, gesture: str, strength: float) -> Repetition | None:
        """Take the command at `time`, and return the repetition that has just ended, if there is one.

        Call this at even intervals, since a repetition's strength is the mean over the calls.
        """
        ended = None
        if self._hold and gesture != self._hold.gesture and (gesture != REST or time - self._hold.end > _DROPOUT_S):
            ended = self.flush(let_go=gesture == REST)
        if gesture != REST:
            self._hold = self._hold or _OngoingHold(gesture, time, time)
            self._hold.end = time
            self._hold.strength_sum += strength
            self._hold.count += 1
        return ended

    @property
    def so_far(self) -> Repetition | None:
        """The repetition in progress, once it is long enough to count."""
        held = self._hold
        if held is None or held.end - held.start < _SHORTEST_S:
            return None
        return Repetition(held.gesture, held.start, held.end - held.start, held.strength_sum / held.count)

    def told_to_stop(self, time: float) -> None:
        """Note when the game said "let go". The time to relax is measured from then."""
        if self._hold and self._hold.told_to_stop is None:
            self._hold.told_to_stop = time

    def flush(self, let_go: bool = False) -> Repetition | None:
        """End the hold in progress, and return it if it counts as a repetition.

        It gets a time to relax only if the person `let_go`, and not if a pause or another gesture cut it off.
        """
        repetition, held, self._hold = self.so_far, self._hold, None
        if repetition and held and let_go and held.told_to_stop is not None and held.end >= held.told_to_stop:
            return replace(repetition, relax_s=held.end - held.told_to_stop)
        return repetition
