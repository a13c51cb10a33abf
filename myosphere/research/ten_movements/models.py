"""The models by name. Each is fitted to one person, and names a whole trial by the votes of its windows."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from myosphere.research.ten_movements import learners
from myosphere.research.ten_movements.features import band_powers, bands_and_shape, spectrum_statistics, windows_of
from myosphere.research.ten_movements.trials import Trials
from myosphere_core.arrays import Floats, Ints
from myosphere_core.errors import UserError


class _Design(NamedTuple):
    """A model's features and its learning method."""

    describe: Callable[[Floats], Floats]
    learn: Callable[[Floats, Ints], learners.Voter]


_WINDOW_S = 0.25
_DESIGNS = {
    "shape-lda": _Design(bands_and_shape, learners.shrunk_lda),
    "lda": _Design(band_powers, learners.plain_lda),
    "lstm": _Design(spectrum_statistics, learners.lstm),
    "boosting": _Design(spectrum_statistics, learners.boosted_trees),
}

MODELS = tuple(_DESIGNS)
BEST = "shape-lda"
PAPER = ("lstm", "boosting")


class MovementClassifier:
    """A model that is fitted to one person's trials."""

    def __init__(self, trials: Trials, design: _Design) -> None:
        self._names, classes = np.unique(trials.movements, return_inverse=True)
        if len(self._names) < 2:
            raise UserError("There are fewer than two movements to learn from. Record trials of the others.")
        if not np.ptp(trials.emg, axis=1).any():
            raise UserError("The trials are flat on every channel. Check the electrodes and record again.")
        self._describe, self._channels = design.describe, trials.emg.shape[2]
        self._window = round(_WINDOW_S * trials.rate)
        features = self._features(trials.emg)
        self._origin, self._spread = features.mean(axis=(0, 1)), features.std(axis=(0, 1))
        # A channel that was dead in training is ignored, even if it works later.
        self._spread[self._spread < 1e-9] = np.inf
        jitter = np.random.default_rng(0).normal(0, 1e-6, features.shape)  # LDA and ANOVA need variance in a class.
        self._vote = design.learn((features - self._origin) / self._spread + jitter, classes)

    def predict(self, emg: Floats) -> list[str]:
        """Return the movement of each trial in `emg` (trials, samples, channels), sampled as in training."""
        features = (self._features(emg) - self._origin) / self._spread
        return [str(self._names[self._vote(trial).sum(axis=0).argmax()]) for trial in features]

    def _features(self, emg: Floats) -> Floats:
        shortest = self._window + (learners.SEQUENCE - 1) * (self._window // 2)
        if emg.ndim != 3 or emg.shape[1] < shortest or emg.shape[2] != self._channels:
            raise UserError(
                f"EMG of the shape {emg.shape} does not fit. "
                f"Give trials × samples × {self._channels} channels, with {shortest} samples or more."
            )
        if not np.isfinite(emg).all():
            raise UserError("The EMG has missing or infinite values. Leave those trials out.")
        return self._describe(windows_of(np.asarray(emg, np.float64), self._window))


def fit(trials: Trials, model: str = BEST) -> MovementClassifier:
    require_model(model)
    return MovementClassifier(trials, _DESIGNS[model])


def require_model(model: str) -> None:
    if model not in MODELS:
        raise UserError(f"There is no model '{model}'. Choose from {', '.join(MODELS)}.")
