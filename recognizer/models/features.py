"""What the recognizer measures in the newest 40, 120 and 260 ms of signal."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from myosphere_core.arrays import Floats
from recognizer.recording import CHANNELS, Samples

STEP = 4
"""Samples between decisions: 20 ms."""
WINDOWS = (8, 24, 52)
MEDIUM, LONGEST = WINDOWS[1:]

_UPPER = np.triu_indices(CHANNELS)
_UPPER_WEIGHTS = np.where(_UPPER[0] == _UPPER[1], 1, np.sqrt(2))  # Keeps the whole matrix's distances.
_FLOOR = 0.5  # Keeps logarithms finite for a silent channel; about the size of the rounding noise.


class Windower:
    """Cuts a stream into the longest window that ends at each step, however the samples arrive."""

    def __init__(self, length: int = LONGEST) -> None:
        self._length = length
        self._held = np.zeros((length - STEP, CHANNELS))

    def push(self, samples: Samples) -> Floats:
        """Shape (steps, channels, length). Before the stream's start there is silence."""
        signal = np.concatenate([self._held, samples])
        steps = (len(signal) - self._length) // STEP + 1
        self._held = signal[steps * STEP :]
        if steps == 1:
            return signal[: self._length].T[None]
        if steps == 0:
            return np.empty((0, CHANNELS, self._length))
        return sliding_window_view(signal, self._length, axis=0)[::STEP]


def amplitude(windows: Floats) -> Floats:
    mean: Floats = np.abs(windows).sum(axis=-1) / windows.shape[-1]
    return mean


def log_covariance(signals: Floats) -> Floats:
    """The upper triangle of the matrix logarithm of the channels' covariance: how muscles sound together."""
    values, vectors = np.linalg.eigh(signals @ signals.swapaxes(-1, -2) / signals.shape[-1])
    logarithm = (vectors * np.log(np.abs(values) + _FLOOR)[..., None, :]) @ vectors.swapaxes(-1, -2)
    upper: Floats = logarithm[..., _UPPER[0], _UPPER[1]] * _UPPER_WEIGHTS
    return upper


def describe(windows: Floats) -> Floats:
    """The features of windows of one length. Longer windows afford a covariance, and the longest one per band."""
    length = windows.shape[-1]
    high = windows[..., 1:] - windows[..., :-1]
    level = amplitude(windows)
    parts = [np.sqrt(level), 2 * np.log(level + _FLOOR), 2 * np.log(amplitude(high) + _FLOOR)]
    if length == LONGEST:
        low = windows[..., 1:] + windows[..., :-1]
        low -= low.sum(axis=-1, keepdims=True) / (length - 1)
        parts.extend(log_covariance(np.array([low, high]) * np.sqrt(0.5)))
    elif length > 2 * CHANNELS:
        parts.append(log_covariance(windows))
    return np.concatenate(parts, axis=-1)
