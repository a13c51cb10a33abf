"""Descriptions of windows. Each turns (..., channels, length) into (..., features)."""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.recording import Floats

_TINY = 1e-12


def windows(emg: Floats, length: int, step: int) -> Floats:
    """From (trials, samples, channels) to (trials, windows, channels, length), each window centred on zero."""
    cut = sliding_window_view(emg, length, axis=1)[:, ::step]
    centred: Floats = cut - cut.mean(axis=-1, keepdims=True)
    return centred


def band_powers(windows: Floats, bands: int = 8) -> Floats:
    """The logarithm of each channel's power in bands of equal width."""
    power = np.abs(np.fft.rfft(windows)[..., 1:]) ** 2
    edges = np.linspace(0, power.shape[-1], bands + 1).astype(int)
    return np.log(np.concatenate([power[..., a:b].mean(axis=-1) for a, b in pairwise(edges)], axis=-1) + _TINY)
