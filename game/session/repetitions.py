"""Counts repetitions in the gesture stream."""

from dataclasses import dataclass, replace

from clinic import Repetition
from myosphere_core.gestures import REST

_DROPOUT_S = 0.3  # A shorter break belongs to the same repetition.
_SHORTEST_S = 0.1


@dataclass
class _Open:
    gesture: str
    start: float
    end: float
    strengths: float = 0.0
    count: int = 0
    told_to_stop: float | None = None


class RepetitionCounter:
    def __init__(self) -> None:
        self._open: _Open | None = None

    def observe(self, time: float, gesture: str, strength: float) -> Repetition | None:
        """Call at even intervals. Returns a repetition once it is over."""
        ended = None
        if self._open and gesture != self._open.gesture and (gesture != REST or time - self._open.end > _DROPOUT_S):
            ended = self.flush(let_go=gesture == REST)
        if gesture != REST:
            self._open = self._open or _Open(gesture, time, time)
            self._open.end = time
            self._open.strengths += strength
            self._open.count += 1
        return ended

    @property
    def so_far(self) -> Repetition | None:
        """The repetition in progress, once it is long enough to count."""
        held = self._open
        if held is None or held.end - held.start < _SHORTEST_S:
            return None
        return Repetition(held.gesture, held.start, held.end - held.start, held.strengths / held.count)

    def told_to_stop(self, time: float) -> None:
        if self._open and self._open.told_to_stop is None:
            self._open.told_to_stop = time

    def flush(self, let_go: bool = False) -> Repetition | None:
        """Unless the person `let_go`, the repetition was cut off, and says nothing about relaxing."""
        repetition, held, self._open = self.so_far, self._open, None
        if repetition and held and let_go and held.told_to_stop is not None and held.end >= held.told_to_stop:
            return replace(repetition, relax_s=held.end - held.told_to_stop)
        return repetition
