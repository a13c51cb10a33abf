"""The models by name, each fitted to one person."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from recognizer.errors import UserError
from recognizer.fingers import features
from recognizer.fingers.trials import Trials
from recognizer.published.classifiers import lda
from recognizer.recording import Floats

BEST = "lda"
MODELS = PAPER = (BEST,)


@dataclass(frozen=True)
class MovementClassifier:
    predict: Callable[[Floats], list[str]]


def fit(trials: Trials, model: str = BEST) -> MovementClassifier:
    if model not in MODELS:
        raise UserError(f"There is no model '{model}'. Choose from {', '.join(MODELS)}.")
    n = round(trials.rate / 4)
    x = features.band_powers(features.windows(trials.emg, n, n))
    c = lda().fit(np.concatenate(x), np.repeat(trials.movements, x.shape[1]))
    return MovementClassifier(
        lambda emg: [
            str(c.classes_[c.predict_proba(t).sum(axis=0).argmax()])
            for t in features.band_powers(features.windows(emg, n, n))
        ]
    )
