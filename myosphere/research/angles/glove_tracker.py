"""Reads finger angles from a glove's position sensors."""

import numpy as np

from clinic import Plan
from myosphere.glove.provider import ExoGloveProvider, no_gestures
from myosphere_core.arrays import Floats
from myosphere_core.glove import FINGERS

_CLOSED_DEGREES = 75.0  # A glove measures closure, so its angles are nominal.


class GloveTracker:
    """A glove's sensors as a source of finger angles. It has no prescription, so its motors stay off."""

    name = "Glove"

    def __init__(self, port: str) -> None:
        self._glove = ExoGloveProvider().open(port, Plan(), no_gestures)

    @property
    def angles(self) -> Floats | None:
        """The linear glove has no thumb, which then reads 0."""
        closures = self._glove.state.closures
        return _CLOSED_DEGREES * np.array([closures.get(finger, 0.0) for finger in FINGERS]) if closures else None

    @property
    def problem(self) -> str:
        return self._glove.state.reason if self.angles is None else ""

    def close(self) -> None:
        self._glove.close()
