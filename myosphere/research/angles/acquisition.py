"""Records EMG and finger angles together, through the two-minute protocol."""

import numpy as np

from myosphere.research.angles.recording import AngleRecording
from myosphere.research.angles.trackers import Tracker
from myosphere_core.gestures import REST
from recognizer.calibration.cues import Cue, CuedRecorder
from recognizer.live import GestureStream
from recognizer.live.cue_run import CueRun
from recognizer.recording import RATE

BENDS = tuple(
    f"Bend the {finger}" for finger in ("thumb", "index finger", "middle finger", "ring finger", "little finger")
)

# The protocol has three rounds of every movement, and not three of each in a row, so that the last trials can test what
# was learnt from the first. Each cue has its length in seconds.
_ROUND = [
    Cue("fist", 2.5),
    Cue("open", 2.5),
    Cue(REST, 2),
    *(c for bend in BENDS for c in (Cue(bend, 3), Cue(REST, 3.2))),
]
PROTOCOL = (Cue(REST, 6), *_ROUND * 3)


class Acquisition:
    """One run of the protocol. Call `update` every frame. Samples without known angles are kept, as a gap."""

    def __init__(self, stream: GestureStream, tracker: Tracker) -> None:
        self.recorder = CuedRecorder(PROTOCOL)
        self._run, self._tracker = CueRun(stream, self.recorder), tracker
        self._starts = np.cumsum([0, *(round(cue.seconds * RATE) for cue in PROTOCOL)])
        self._angles = np.full((self._starts[-1], len(BENDS)), np.nan)
        self._filled = 0
        self._before = tracker.angles

    @property
    def gap_share(self) -> float:
        return float(np.isnan(self._angles[: self._filled, 0]).sum() / max(self._filled, 1))

    def update(self) -> None:
        """Take in the new samples, and interpolate their angles between the tracker's last two readings."""
        self._run.update()
        count, now = self.recorder.count, self._tracker.angles
        self._angles[self._filled : count] = np.nan
        if count > self._filled and now is not None and self._before is not None:
            self._angles[self._filled : count] = np.linspace(self._before, now, count - self._filled + 1)[1:]
        if count != self._filled or now is None:
            self._filled, self._before = count, now

    def recording(self) -> AngleRecording:
        """Return what has been recorded. Each movement is a trial, which starts a second before its cue."""
        taken = self.recorder.recording()
        moves = [
            int(start - RATE)
            for cue, start in zip(PROTOCOL, self._starts, strict=False)
            if cue.gesture in ("fist", *BENDS)
        ]
        joins = sorted(join for join in {*moves[1:], *taken.joins} if join < len(taken))
        return AngleRecording(taken.samples, self._angles[: len(taken)].copy(), tuple(joins))

    def close(self) -> None:
        self._run.close()
