"""Runs a timetable of cues on a live stream."""

from collections import deque

from recognizer.calibration.cues import CuedRecorder
from recognizer.gestures import REST
from recognizer.live.stream import GestureStream
from recognizer.recording import RATE
from recognizer.sources.paced import ArmSource

_REACTION = round(0.3 * RATE)


class CueRun:
    """Call `update` often. A hold that loses its signal is asked for again. A simulated arm follows the cues."""

    def __init__(self, stream: GestureStream, recorder: CuedRecorder) -> None:
        self.waiting = False
        self._stream, self._recorder = stream, recorder
        self._feed = stream.subscribe_samples()
        self._arm = stream.source if isinstance(stream.source, ArmSource) else None
        self._seen = deque([REST], maxlen=_REACTION)

    def update(self) -> None:
        for samples in self._feed.take():
            self._recorder.feed(samples)
            self._seen.extend([self._recorder.cue.gesture] * len(samples))
        if not self._stream.has_signal and not self.waiting:
            self._recorder.step_back()
        self.waiting = not self._stream.has_signal
        if self._arm:
            self._arm.intend(self._seen[0])

    def close(self) -> None:
        self._feed.close()
        if self._arm:
            self._arm.intend(REST)
