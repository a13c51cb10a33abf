"""The papers' time-domain features. Each turns windows (count, channels, length) into (count, channels)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from myosphere_core.arrays import Floats

_WILLISON_STEP = 5  # Bonilla's threshold, read in the armband's units.


def mav(windows: Floats) -> Floats:
    """Mean absolute value."""
    return _total(np.abs(windows)) / int(windows.shape[-1])


def rms(windows: Floats) -> Floats:
    return np.sqrt(mav(windows**2))


def var(windows: Floats) -> Floats:
    """Variance about zero."""
    return _total(windows**2) / int(windows.shape[-1] - 1)


def wl(windows: Floats) -> Floats:
    """Waveform length."""
    return _total(np.abs(np.diff(windows)))


def wamp(windows: Floats) -> Floats:
    """Willison amplitude: the number of large steps."""
    return _total(np.abs(np.diff(windows)) >= _WILLISON_STEP)


def zc(windows: Floats) -> Floats:
    """Zero crossings."""
    return _total(windows[..., 1:] * windows[..., :-1] < 0)


def ssc(windows: Floats) -> Floats:
    """Slope sign changes."""
    return zc(np.diff(windows))


def rectified_ssc(windows: Floats) -> Floats:
    """Copaci rectifies the signal before measuring it."""
    return ssc(np.abs(windows))


def _total(values: NDArray[Any]) -> Floats:
    total: Floats = values.sum(axis=-1, dtype=np.float64)
    return total
