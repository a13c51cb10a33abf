"""Cuts a recording into windows: the moments at which angles are predicted, and what may be known at each."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from myosphere.research.angles.recording import AngleRecording
from myosphere_core.arrays import Floats, Ints

# A prediction needs at least this many samples, which is the paper's 400 ms.
WINDOW = 80
# Angles are predicted this many samples ahead, which is 250 ms.
HORIZON = 50
# No model looks back further than this many samples, which is 3 s.
HISTORY = 600

_TRAINING_SHARE = 0.75
_FEWEST_TRIALS = 4


@dataclass(frozen=True, eq=False)
class Windows:
    """Window i knows the recording from `starts[i]` up to, but not including, `ends[i]`."""

    recording: AngleRecording
    starts: Ints
    ends: Ints

    @staticmethod
    def of(recording: AngleRecording, step: int) -> Windows:
        """Return windows `step` samples apart that lie, with their targets, inside one trial and between its gaps."""
        pairs = [
            (start, end)
            for start, stop in recording.stretches()
            for end in range(start + WINDOW, stop - HORIZON + 1, step)
        ]
        return Windows(recording, *np.array(pairs, np.int64).reshape(-1, 2).T)

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, part: slice) -> Windows:
        return Windows(self.recording, self.starts[part], self.ends[part])

    def emg(self, length: int) -> Floats:
        """Return the last `length` samples as (windows, channels, length), newest first."""
        return self.recording.samples[self._positions(length)].swapaxes(1, 2).astype(np.float64, order="C")

    def angles(self, length: int) -> Floats:
        """Return the last `length` angles as (windows, fingers, length), newest first."""
        return self.recording.angles[self._positions(length)].swapaxes(1, 2)

    @property
    def last(self) -> Floats:
        """The newest known angles, as (windows, fingers)."""
        return self.recording.angles[self.ends - 1]

    @property
    def targets(self) -> Floats:
        """The angles to predict, as (windows, fingers)."""
        return self.recording.angles[self.ends - 1 + HORIZON]

    def _positions(self, length: int) -> Ints:
        # A short past is mirrored. Silence in its place would be a clock that tells how long a trial has run.
        known = (self.ends - self.starts)[:, None]
        ages = np.arange(length) % (2 * known)
        positions: Ints = self.ends[:, None] - 1 - np.minimum(ages, 2 * known - 1 - ages)
        return positions


def split(recording: AngleRecording) -> tuple[AngleRecording, AngleRecording]:
    """Split off the first 75 % of the trials, or with under four trials, 75 % of the time with the hand in view."""
    trials = len(recording.joins) + 1
    if trials >= _FEWEST_TRIALS:
        cut = recording.joins[int(_TRAINING_SHARE * trials) - 1]
    else:
        seen = np.flatnonzero(np.isfinite(recording.angles).all(axis=1))
        cut = int(seen[int(_TRAINING_SHARE * len(seen))]) if len(seen) else 0
    return recording[:cut], recording[cut:]
