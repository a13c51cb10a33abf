"""An arm made of a real person's recorded onsets, holds and releases."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from myosphere_core.errors import UserError
from myosphere_core.gestures import REST
from recognizer.models.alignment import muscle_spans
from recognizer.recording import RATE, Recording, Samples, Span, no_samples
from recognizer.sources.base import SourceKind

_LEAD = round(0.1 * RATE)  # Kept before an onset and a release, so that each is whole.
_RELEASE = round(1.5 * RATE)
_SHORTEST_RELEASE = round(0.3 * RATE)  # Played between two gestures that follow each other at once.


@dataclass(frozen=True)
class _Take:
    hold: Samples
    release: Samples


class SplicedArm:
    """Answers each intention with the next recorded take of that gesture. Nothing is filtered or picked by quality.

    Effort scales the recorded hold; that part is simulated.
    """

    kind: SourceKind = "replay"

    def __init__(self, recording: Recording) -> None:
        holds = muscle_spans(recording)
        takes: dict[str, list[_Take]] = {}
        for hold in holds:
            end = _end_of_take(recording, hold, holds)
            if end - hold.stop >= _SHORTEST_RELEASE and hold.stop - hold.start > 4 * _LEAD:
                held = recording.samples[max(hold.start - _LEAD, 0) : hold.stop - _LEAD]
                takes.setdefault(hold.gesture, []).append(_Take(held, recording.samples[hold.stop - _LEAD : end]))
        rests = _rests(recording, holds)
        if not rests or set(takes) != set(recording.gestures):
            raise UserError("The recording lacks a whole hold of each gesture with rest after it. Choose a longer one.")
        self._takes = {gesture: cycle(found) for gesture, found in takes.items()}
        self._rest: Iterator[Samples] = cycle(rests)
        self._gesture, self._effort = REST, 1.0
        self._take: _Take | None = None
        self._queued = no_samples()

    def intend(self, gesture: str, effort: float = 1.0) -> None:
        self._effort = effort if gesture != REST else self._effort
        if gesture == self._gesture:
            return
        release = self._take.release if self._take else no_samples()
        self._gesture = gesture
        self._take = None if gesture == REST else next(self._takes[gesture])
        self._queued = np.concatenate([release[:_SHORTEST_RELEASE], self._take.hold]) if self._take else release

    def produce(self, count: int) -> Samples:
        while len(self._queued) < count:
            if self._take is None:
                more, self._effort = next(self._rest), 1.0
            else:
                more = self._take.hold[len(self._take.hold) // 3 :]
            self._queued = np.concatenate([self._queued, more])
        samples, self._queued = self._queued[:count], self._queued[count:]
        return np.clip(np.round(samples * np.float32(self._effort)), -128, 127)


def _end_of_take(recording: Recording, hold: Span, holds: list[Span]) -> int:
    limits = [len(recording), *recording.joins, *(other.start - _LEAD for other in holds)]
    return min(hold.stop + _RELEASE, *(limit for limit in limits if limit >= hold.stop))


def _rests(recording: Recording, holds: list[Span]) -> list[Samples]:
    """Cued rest away from any hold, fidgeting included."""
    calm = np.ones(len(recording), bool)
    for hold in holds + recording.holds():
        calm[max(hold.start - _RELEASE // 2, 0) : hold.stop + _RELEASE] = False
    edges = np.flatnonzero(np.diff(np.r_[False, calm, False])).reshape(-1, 2)
    return [recording.samples[start:stop] for start, stop in edges if stop - start > _SHORTEST_RELEASE]
