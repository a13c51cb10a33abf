"""Finds the gestures of a calibration recording that would play badly."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from myosphere_core.arrays import Floats
from recognizer.calibration.model import checked_examples
from recognizer.models.evidence import EvidenceModel
from recognizer.models.examples import Examples
from recognizer.models.features import LONGEST
from recognizer.recording import Recording

WEAKEST = 0.4
"""A gesture is too weak if it adds less than this share to the activity at rest."""
_MOST_MISSED = 0.4  # A gesture is also too weak if more than this share of it is taken for rest.
_MOST_CONFUSED = 0.2  # Two gestures are alike if more than this share of one is taken for the other.


@dataclass(frozen=True)
class GestureFault:
    """A gesture that is too weak, or too much like another."""

    gesture: str
    kind: Literal["weak", "alike"]
    other: str | None = None
    """The gesture that it is mistaken for."""


def review(recording: Recording, gestures: tuple[str, ...] | None = None) -> list[GestureFault]:
    """Return at most one fault for each gesture. Each hold is judged by a model that has not seen it."""
    gestures = gestures or recording.gestures
    examples = checked_examples(recording, gestures)
    model = EvidenceModel.fit(examples)
    confusion = _confusion(examples, len(gestures) + 1)
    contrast = np.r_[0, np.linalg.norm(model.patterns, axis=1)] / max(float(np.linalg.norm(model.quiet)), 1e-6)
    weak = (contrast < WEAKEST) | (confusion[:, 0] > _MOST_MISSED)
    weak[0] = True
    mutual = np.maximum(confusion, confusion.T) * ~weak
    np.fill_diagonal(mutual, 0)
    faults = []
    for index, gesture in enumerate(gestures, start=1):
        if weak[index]:
            faults.append(GestureFault(gesture, "weak"))
        elif mutual[index].max() > _MOST_CONFUSED:
            faults.append(GestureFault(gesture, "alike", gestures[int(mutual[index].argmax()) - 1]))
    return faults


def _confusion(examples: Examples, count: int) -> Floats:
    """Return the share of each true class (the row) that was taken for each class (the column)."""
    usable = examples.filling(LONGEST)
    counts = np.zeros((count, count))
    folds = examples.holds % 3
    for fold in range(3):
        tested = usable[folds[usable] == fold][::3]
        others = replace(examples, ages=np.where(folds == fold, 0, examples.ages))
        if len(tested) and len(set(others.classes[others.filling(LONGEST)])) == count:
            guesses = EvidenceModel.fit(others).classify(examples.windows[tested]).argmax(axis=1)
            np.add.at(counts, (examples.classes[tested], guesses), 1)
    shares: Floats = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    return shares
