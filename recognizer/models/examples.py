"""Labelled windows from a cued recording, for fitting."""

from dataclasses import dataclass

import numpy as np

from myosphere_core.arrays import Floats, Ints
from recognizer.models.alignment import muscle_spans
from recognizer.models.features import LONGEST, STEP, Windower
from recognizer.recording import Recording

_ONSET = 60
_RELEASE = 100


@dataclass(frozen=True)
class Examples:
    """A window for each step of a recording.

    Class 0 is rest, and gestures count from 1. With G gestures, states 0 to G are calm rest and the steady holds,
    G + g is the onset of gesture g, and 2G + g its release, whose class is rest.
    """

    gestures: int
    windows: Floats
    classes: Ints
    states: Ints
    ages: Ints
    """Samples since the class last changed; 0 where the window must not be used."""
    holds: Ints
    """Which of its gesture's holds a step belongs to, or follows."""

    def of_state(self, state: int, length: int) -> Ints:
        """The steps whose newest `length` samples show enough of `state`."""
        return np.flatnonzero((self.states == state) & (self.ages >= max(STEP + 2, length // 3)))

    def filling(self, length: int) -> Ints:
        """The steps whose newest `length` samples are mostly of their own class."""
        return np.flatnonzero(self.ages >= 0.75 * length)


def class_of_states(gestures: int) -> Ints:
    own = np.arange(1, gestures + 1)
    return np.concatenate([[0], own, own, 0 * own])


def examples_of(recording: Recording, gestures: tuple[str, ...]) -> Examples:
    """Holds of gestures that are not in `gestures` are left out, with their releases."""
    count = len(gestures)
    states = np.zeros(len(recording), np.int64)
    holds = np.zeros(len(recording), np.int64)
    seen: dict[str, int] = {}
    for gesture, start, stop in muscle_spans(recording):
        end = min(stop + _RELEASE, *(join for join in (*recording.joins, len(recording)) if join >= stop))
        holds[start:] = seen[gesture] = seen.get(gesture, -1) + 1
        if gesture in gestures:
            index = gestures.index(gesture) + 1
            states[start:stop] = index
            states[start : start + min(_ONSET, (stop - start) // 2)] = count + index
            states[stop:end] = 2 * count + index
        else:
            states[start:end] = -1
    classes = np.where(states < 0, -1, class_of_states(count)[states])
    positions = np.arange(len(recording))
    changed = np.r_[True, classes[1:] != classes[:-1]]
    ages = (positions + 1 - np.maximum.accumulate(np.where(changed, positions, 0))) * (classes >= 0)
    for join in (0, *recording.joins):
        ages[join : join + LONGEST - 1] = 0
    ends = slice(STEP - 1, None, STEP)
    return Examples(count, Windower().push(recording.samples), classes[ends], states[ends], ages[ends], holds[ends])


def evenly(steps: Ints, count: int) -> Ints:
    """Exactly `count` of the steps, repeating some if there are fewer."""
    return steps.take(np.linspace(0, len(steps) - 1, count).round().astype(int))
