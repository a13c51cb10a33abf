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

WEAKEST = 0.4  # Activity above rest, as a share of the activity at rest.
_MOST_MISSED = 0.4
_MOST_CONFUSED = 0.2


@dataclass(frozen=True)
class Finding:
    gesture: str
    problem: Literal["weak", "alike"]
    other: str | None = None
    """The gesture that it is mistaken for."""


def review(recording: Recording, gestures: tuple[str, ...] | None = None) -> list[Finding]:
    """At most one finding for each gesture. Each hold is judged by a model that has not seen it."""
    gestures = gestures or recording.gestures
    examples = checked_examples(recording, gestures)
    model = EvidenceModel.fit(examples)
    confusion = _confusion(examples, len(gestures) + 1)
    contrast = np.r_[0, np.linalg.norm(model.patterns, axis=1)] / max(float(np.linalg.norm(model.quiet)), 1e-6)
    weak = (contrast < WEAKEST) | (confusion[:, 0] > _MOST_MISSED)
    weak[0] = True
    mutual = np.maximum(confusion, confusion.T) * ~weak
    np.fill_diagonal(mutual, 0)
    findings = []
    for index, gesture in enumerate(gestures, start=1):
        if weak[index]:
            findings.append(Finding(gesture, "weak"))
        elif mutual[index].max() > _MOST_CONFUSED:
            findings.append(Finding(gesture, "alike", gestures[int(mutual[index].argmax()) - 1]))
    return findings


def _confusion(examples: Examples, count: int) -> Floats:
    """Row: the true class. Column: the share of it that was taken for each class."""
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
