"""Scores a model on the last quarter of a recording, beside its two baselines."""

from dataclasses import dataclass

import numpy as np

from myosphere.research.angles.recording import AngleRecording
from myosphere.research.angles.regression.fitting import AngleTrainingOptions, enough, fit, training_windows
from myosphere.research.angles.regression.model import AngleModel
from myosphere.research.angles.regression.windows import Windows, split
from myosphere_core.arrays import Floats
from myosphere_core.errors import UserError
from recognizer.toolkit.progress import Progress, silent

# Tested windows lie this many samples apart, which is 50 ms.
TEST_STEP = 10
# This maps the ending of each predictor's JSON keys to its title.
PREDICTORS = {"": "Model", "_emg_only": "EMG only", "_persistence": "Last angle"}


@dataclass(frozen=True, eq=False)
class AngleEvaluation:
    """The tested windows, and what each of `PREDICTORS` answered for them."""

    windows: Windows
    answers: dict[str, Floats]

    def by_finger(self) -> dict[str, Floats]:
        truth = self.windows.targets
        return {
            score.__name__ + ending: score(truth, answers)
            for score in (r2, mape)
            for ending, answers in self.answers.items()
        }

    def means(self) -> dict[str, float]:
        return {key: float(np.nanmean(values)) for key, values in self.by_finger().items()}


def r2(truth: Floats, answers: Floats) -> Floats:
    """Return each finger's R², 1 - mean squared error / variance. It is NaN for a finger that never moves."""
    variance = np.where(np.ptp(truth, axis=0) > 0, truth.var(axis=0), np.nan)
    scores: Floats = 1 - ((truth - answers) ** 2).mean(axis=0) / variance
    return scores


def mape(truth: Floats, answers: Floats) -> Floats:
    """Return each finger's mean of |error| / |truth|, as a fraction like the paper's. True zeros are left out."""
    defined = truth != 0
    shares = np.abs(answers - truth) / np.where(defined, np.abs(truth), np.inf)
    scores: Floats = shares.sum(axis=0) / np.where(defined.any(axis=0), defined.sum(axis=0), np.nan)
    return scores


def score(model: AngleModel, windows: Windows) -> AngleEvaluation:
    answers = (model.full.predict(windows), model.emg_only.predict(windows), windows.last)
    return AngleEvaluation(windows, dict(zip(PREDICTORS, answers, strict=True)))


def evaluate(recording: AngleRecording, recipe: AngleTrainingOptions, progress: Progress = silent) -> AngleEvaluation:
    """Train on the first three quarters of the recording, and test on the rest."""
    earlier, later = split(recording)
    tested = enough(Windows.of(later, TEST_STEP))
    if not np.ptp(tested.targets, axis=0).any():
        raise UserError("No finger moves in the recording's last quarter. Check the sensor, and record again.")
    return score(fit(training_windows(earlier, recipe.kind), recipe, progress), tested)
