"""The papers' time-domain features. Each turns windows (count, channels, length) into (count, channels).

In the formulas, x[i] are the N samples of one channel in one window.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from myosphere_core.arrays import Floats

# Bonilla's threshold is 5 mV. The Myo gives no volts, so it is taken as 5 of the armband's units.
_WILLISON_STEP = 5


def mav(windows: Floats) -> Floats:
    """Mean absolute value: sum(|x[i]|) / N."""
    return _total(np.abs(windows)) / int(windows.shape[-1])


def rms(windows: Floats) -> Floats:
    """Root mean square: sqrt(sum(x[i]²) / N)."""
    return np.sqrt(mav(windows**2))


def var(windows: Floats) -> Floats:
    """Variance about zero: sum(x[i]²) / (N - 1)."""
    return _total(windows**2) / int(windows.shape[-1] - 1)


def wl(windows: Floats) -> Floats:
    """Waveform length: sum(|x[i+1] - x[i]|)."""
    return _total(np.abs(np.diff(windows)))


def wamp(windows: Floats) -> Floats:
    """Willison amplitude: the number of steps with |x[i+1] - x[i]| >= `_WILLISON_STEP`."""
    return _total(np.abs(np.diff(windows)) >= _WILLISON_STEP)


def zc(windows: Floats) -> Floats:
    """Zero crossings: the number of steps with x[i] * x[i+1] < 0."""
    return _total(windows[..., 1:] * windows[..., :-1] < 0)


def ssc(windows: Floats) -> Floats:
    """Slope sign changes: the zero crossings of x[i+1] - x[i]."""
    return zc(np.diff(windows))


def rectified_ssc(windows: Floats) -> Floats:
    """Slope sign changes of |x|, since Copaci rectifies the signal before measuring it."""
    return ssc(np.abs(windows))


def _total(values: NDArray[Any]) -> Floats:
    total: Floats = values.sum(axis=-1, dtype=np.float64)
    return total
