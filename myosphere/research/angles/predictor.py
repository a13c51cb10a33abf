"""Predicts finger angles from samples as they arrive."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from myosphere.research.angles.recording import AngleRecording
from myosphere.research.angles.regression.model import AngleModel
from myosphere.research.angles.regression.windows import HISTORY, WINDOW, Windows
from myosphere_core.arrays import Floats
from myosphere_core.glove import FINGERS
from recognizer.recording import Samples, no_samples


class AnglePredictor:
    """Runs a model that `angles train` saved. It knows only the last three seconds that it was fed."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self._model = AngleModel.load(Path(path))
        self.reset()

    def reset(self) -> None:
        """Forget the past, as is needed after a break in the EMG."""
        self._samples = no_samples()
        self._angles: Floats | None = None

    def feed(self, samples: Samples, measured: Sequence[float] | Floats | None = None) -> Floats | None:
        """Return the five angles 250 ms after the newest sample, or None until there are 400 ms of signal.

        `measured` is the angles now, in the unit of the training. Without all five, the EMG-only model answers.
        """
        if not np.isfinite(samples).all():
            self.reset()
            return None
        self._samples = np.concatenate([self._samples, samples])[-HISTORY:]
        count = len(self._samples)
        if measured is None or not np.isfinite(measured).all():
            self._angles = None
        else:
            # A hand that has just come into view is taken to have been still.
            past = np.tile(measured, (HISTORY, 1)) if self._angles is None else self._angles
            self._angles = np.concatenate([past, np.tile(measured, (len(samples), 1))])[-HISTORY:]
        if count < WINDOW:
            return None
        regressor = self._model.emg_only if self._angles is None else self._model.full
        angles = np.full((count, len(FINGERS)), np.nan) if self._angles is None else self._angles[-count:]
        window = Windows(AngleRecording(self._samples, angles), np.array([0]), np.array([count]))
        predicted: Floats = regressor.predict(window)[0]
        return predicted

    def closures(self, angles: Sequence[float] | Floats) -> Floats:
        """Scale angles so that each finger's range in training runs from 0 to 1. A finger that never moved gives 0."""
        span = self._model.high - self._model.low
        shares = (np.asarray(angles, np.float64) - self._model.low) / np.where(span > 0, span, np.inf)
        return np.clip(np.nan_to_num(shares), 0.0, 1.0)

    def targets(self, closures: Sequence[float]) -> dict[str, float]:
        """Return a glove's targets. A finger that never moved in training has none, since its 0 would pull it open."""
        moved = self._model.high > self._model.low
        return {finger: closure for finger, closure, known in zip(FINGERS, closures, moved, strict=True) if known}
