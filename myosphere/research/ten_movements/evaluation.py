"""Scores the models: each person's trials 1-4 train, and their trials 5-6 test."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from myosphere.research.ten_movements.models import BEST, fit, require_model
from myosphere.research.ten_movements.trials import MOVEMENTS, Trials, read_person, split
from myosphere_core.arrays import Ints
from myosphere_core.errors import UserError
from recognizer.evaluation.scores import Evaluation, Scores
from recognizer.toolkit.progress import Progress, silent


class TrialEvaluation(Evaluation):
    """One model's scores. `parts` has each person's and `pooled` has all. Both count trials, not windows."""

    @property
    def accuracy(self) -> float:
        """The share of all people's test trials that were named rightly."""
        return self.pooled.accuracy


def evaluate(
    path: Path | str, models: Sequence[str] = (BEST,), progress: Progress = silent
) -> dict[str, TrialEvaluation]:
    """Score each model on `path`, which is one person's file or a folder of them."""
    for model in models:
        require_model(model)
    path = Path(path)
    files = sorted(path.glob("[!.]*.npz")) if path.is_dir() else [path]
    if not files:
        raise UserError(f"There is no .npz file in {path}. Give the folder with a file for each person.")
    people = {file.stem: read_person(file) for file in files}
    results = {model: TrialEvaluation(model, "trials 1-4 against 5-6") for model in models}
    steps = [(model, person) for model in results for person in people]
    for done, (model, person) in enumerate(steps):
        progress(f"{model}: {person}", done / len(steps))
        try:
            results[model].parts[person] = score(*split(people[person]), model)
        except UserError as error:
            raise UserError(f"{person}: {error}") from None
    progress("Done", 1.0)
    return results


def validate(training: Trials, model: str) -> Scores:
    """Score a model by leaving out one trial number at a time, to choose a design without seeing the test trials."""
    numbers = set(training.numbers.tolist())
    return Scores.pooled(score(training.numbered(*numbers - {n}), training.numbered(n), model) for n in numbers)


def score(training: Trials, test: Trials, model: str) -> Scores:
    return Scores.count(
        MOVEMENTS, _class_indices(test.movements), _class_indices(fit(training, model).predict(test.emg))
    )


def _class_indices(movements: Sequence[str]) -> Ints:
    return np.array([MOVEMENTS.index(movement) for movement in movements], np.int64)
