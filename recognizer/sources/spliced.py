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

# This much signal is kept before an onset and before a release, so that neither is cut short.
_LEAD_SAMPLES = round(0.1 * RATE)
# At most this much signal after a hold is kept as its release.
_RELEASE_SAMPLES = round(1.5 * RATE)
# This much of a release is played between two gestures that follow each other at once.
_MIN_RELEASE_SAMPLES = round(0.3 * RATE)


@dataclass(frozen=True)
class _RecordedHold:
    hold: Samples
    release: Samples


class SplicedArm:
    """Plays the next recorded hold of whichever gesture is intended, and recorded rest in between.

    Nothing is filtered or picked by quality. The only simulated part is that effort scales the recorded samples.
    """

    kind: SourceKind = "replay"

    def __init__(self, recording: Recording) -> None:
        holds = muscle_spans(recording)
        takes: dict[str, list[_RecordedHold]] = {}
        for hold in holds:
            end = _end_of_take(recording, hold, holds)
            if end - hold.stop >= _MIN_RELEASE_SAMPLES and hold.stop - hold.start > 4 * _LEAD_SAMPLES:
                held = recording.samples[max(hold.start - _LEAD_SAMPLES, 0) : hold.stop - _LEAD_SAMPLES]
                takes.setdefault(hold.gesture, []).append(
                    _RecordedHold(held, recording.samples[hold.stop - _LEAD_SAMPLES : end])
                )
        rests = _rests(recording, holds)
        if not rests or set(takes) != set(recording.gestures):
            raise UserError("The recording lacks a whole hold of each gesture with rest after it. Choose a longer one.")
        self._takes = {gesture: cycle(found) for gesture, found in takes.items()}
        self._rest: Iterator[Samples] = cycle(rests)
        self._gesture, self._effort = REST, 1.0
        self._take: _RecordedHold | None = None
        self._queued = no_samples()

    def intend(self, gesture: str, effort: float = 1.0) -> None:
        self._effort = effort if gesture != REST else self._effort
        if gesture == self._gesture:
            return
        release = self._take.release if self._take else no_samples()
        self._gesture = gesture
        self._take = None if gesture == REST else next(self._takes[gesture])
        self._queued = np.concatenate([release[:_MIN_RELEASE_SAMPLES], self._take.hold]) if self._take else release

    def produce(self, count: int) -> Samples:
        while len(self._queued) < count:
            if self._take is None:
                more, self._effort = next(self._rest), 1.0
            else:
                # A hold that outlasts its recording repeats the last two thirds, which leaves out the onset.
                more = self._take.hold[len(self._take.hold) // 3 :]
            self._queued = np.concatenate([self._queued, more])
        samples, self._queued = self._queued[:count], self._queued[count:]
        return np.clip(np.round(samples * np.float32(self._effort)), -128, 127)


def _end_of_take(recording: Recording, hold: Span, holds: list[Span]) -> int:
    """Return where a hold's release ends, which is never past the next hold, a join or the recording's end."""
    limits = [len(recording), *recording.joins, *(other.start - _LEAD_SAMPLES for other in holds)]
    return min(hold.stop + _RELEASE_SAMPLES, *(limit for limit in limits if limit >= hold.stop))


def _rests(recording: Recording, holds: list[Span]) -> list[Samples]:
    """Return the stretches of cued rest that lie away from every hold. Any fidgeting in them is kept."""
    calm = np.ones(len(recording), bool)
    for hold in holds + recording.holds():
        calm[max(hold.start - _RELEASE_SAMPLES // 2, 0) : hold.stop + _RELEASE_SAMPLES] = False
    edges = np.flatnonzero(np.diff(np.r_[False, calm, False])).reshape(-1, 2)
    return [recording.samples[start:stop] for start, stop in edges if stop - start > _MIN_RELEASE_SAMPLES]
