"""Labelled windows from a cued recording, for fitting."""

from dataclasses import dataclass

import numpy as np

from recognizer.models.alignment import muscle_spans
from recognizer.models.features import LONGEST, STEP, Windower
from recognizer.recording import Floats, Ints, Recording


@dataclass(frozen=True)
class Examples:
    """A window for each step. Class 0 is rest, which includes releases; `holds` numbers each gesture's holds."""

    windows: Floats
    classes: Ints
    ages: Ints
    """Samples since the class last changed."""
    holds: Ints

    def filling(self, length: int) -> Ints:
        """The steps whose newest `length` samples are mostly of their own class."""
        return np.flatnonzero(self.ages >= 0.75 * length)


def examples_of(recording: Recording, gestures: tuple[str, ...]) -> Examples:
    """Holds of gestures that are not in `gestures` are left out."""
    classes = np.zeros(len(recording), np.int64)
    holds = np.zeros(len(recording), np.int64)
    seen: dict[str, int] = {}
    for gesture, start, stop in muscle_spans(recording):
        classes[start:stop] = gestures.index(gesture) + 1 if gesture in gestures else -1
        holds[start:] = seen[gesture] = seen.get(gesture, -1) + 1
    changed = np.r_[True, classes[1:] != classes[:-1]]
    positions = np.arange(len(recording))
    ages = positions + 1 - np.maximum.accumulate(np.where(changed, positions, 0))
    ages[classes < 0] = 0
    for join in (0, *recording.joins):
        ages[join : join + LONGEST - 1] = 0
    ends = slice(STEP - 1, None, STEP)
    return Examples(Windower().push(recording.samples), classes[ends], ages[ends], holds[ends])
