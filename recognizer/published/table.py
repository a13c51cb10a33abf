"""The published pairs of features and classifier, a row each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from myosphere_core.arrays import Floats, Ints
from myosphere_core.errors import UserError
from recognizer.published.classifiers import Classifier, CubicSvm, KernelBayes, SmallNetwork, knn, lda
from recognizer.published.features import mav, rectified_ssc, rms, ssc, var, wamp, wl, zc
from recognizer.recording import RATE, Recording

_FITTING_STEP = 5
_MOST_EXAMPLES = 12_000  # Beyond this the SVM takes minutes, and overlapping windows add nothing.
_FEWEST_EXAMPLES = 5


@dataclass(frozen=True)
class Decision:
    """How a model decides in play: from the last `window` samples, once in `every` samples."""

    window: int
    every: int
    reject_below: float = 0.0
    votes: int = 1


@dataclass(frozen=True)
class Row:
    features: tuple[Callable[[Floats], Floats], ...]
    scaling: Literal["standard", "min-max"]
    classifier: Callable[[], Classifier]
    decision: Decision

    def describe(self, windows: Floats) -> Floats:
        return np.concatenate([feature(windows) for feature in self.features], axis=-1)

    def fit(self, recording: Recording, names: tuple[str, ...], window: int) -> Callable[[Floats], Floats]:
        """Learn from the cues as given. The result turns windows into a score from 0 to 1 for each of `names`."""
        ends, classes = _examples(recording, names, window)
        batches = np.array_split(ends, len(ends) // 1000 + 1)
        features = np.concatenate([self.describe(windows_at(recording, batch, window)) for batch in batches])
        if not np.ptp(features, axis=0).any():
            raise UserError("The recording is flat on every channel. Put the band on bare skin and record again.")
        if self.scaling == "standard":
            origin, spread = features.mean(axis=0), features.std(axis=0)
        else:
            origin, spread = features.min(axis=0), np.ptp(features, axis=0)
        spread[spread < 1e-9] = 1  # A dead channel.
        jitter = np.random.default_rng(0).normal(0, 1e-6, features.shape)  # LDA needs variance within a class.
        classifier = self.classifier()
        classifier.fit((features - origin) / spread + jitter, classes)
        return lambda windows: classifier.predict_proba((self.describe(windows) - origin) / spread)


_COPACI = (rms, mav, rectified_ssc)
_BONILLA = (mav, wamp, var, wl, zc)
_HUDGINS = (mav, zc, ssc, wl)

TABLE = {
    "copaci-knn": Row(_COPACI, "standard", partial(knn, 5), Decision(window=60, every=60)),
    "copaci-ann": Row(_COPACI, "standard", SmallNetwork, Decision(window=60, every=60)),
    "copaci-bayes": Row(_COPACI, "standard", KernelBayes, Decision(window=60, every=60)),
    "bonilla-lda": Row(_BONILLA, "min-max", lda, Decision(window=400, every=400)),
    "bonilla-svm": Row(_BONILLA, "min-max", CubicSvm, Decision(window=400, every=400)),
    "bonilla-knn": Row(_BONILLA, "min-max", partial(knn, 10), Decision(window=400, every=400)),
    "hudgins-lda": Row(_HUDGINS, "standard", lda, Decision(window=40, every=4, reject_below=0.9, votes=10)),
}


def windows_at(recording: Recording, ends: Ints, length: int) -> Floats:
    """The windows that stop just before `ends`, with the shape (count, channels, length)."""
    return np.asarray(recording.samples[ends[:, None] + np.arange(-length, 0)].swapaxes(1, 2), np.float64)


def _examples(recording: Recording, names: tuple[str, ...], window: int) -> tuple[Ints, Ints]:
    """Windows that lie wholly under one cue."""
    step = max(_FITTING_STEP, len(recording) // _MOST_EXAMPLES)
    found = [
        (end, names.index(gesture))
        for gesture, start, stop in recording.spans()
        if gesture in names
        for end in range(start + window, stop + 1, step)
    ]
    ends, classes = np.array(found, np.int64).reshape(-1, 2).T
    for name, count in zip(names, np.bincount(classes, minlength=len(names)), strict=True):
        if count < _FEWEST_EXAMPLES:
            seconds = (window + _FEWEST_EXAMPLES * step) / RATE
            raise UserError(f"There is too little of '{name}' to learn from. Record holds of over {seconds:.1f} s.")
    return ends, classes
