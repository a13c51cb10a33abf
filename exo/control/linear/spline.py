"""The linear glove's path from one position to another."""

import numpy as np
from scipy.interpolate import CubicSpline

from myosphere_core.arrays import Floats

_PEAK_TO_MEAN = 1.5  # Of the speed along a cubic that starts and ends at rest.
_SHAPE = CubicSpline([0.0, 1.0], [0.0, 1.0], bc_type="clamped")


class Spline:
    """A cubic that starts and ends at rest, and whose highest speed is `peak_mm_s`."""

    def __init__(self, start_mm: float, end_mm: float, peak_mm_s: float) -> None:
        self._start, self._distance = start_mm, end_mm - start_mm
        self.duration_s = max(_PEAK_TO_MEAN * abs(self._distance) / peak_mm_s, 1e-3)

    def position(self, time_s: float) -> float:
        return self._start + self._distance * float(_SHAPE(min(max(time_s / self.duration_s, 0.0), 1.0)))

    def velocities(self, times_s: Floats) -> Floats:
        slopes = _SHAPE(np.clip(times_s / self.duration_s, 0.0, 1.0), 1)
        return np.asarray(slopes * self._distance / self.duration_s, dtype=np.float64)
