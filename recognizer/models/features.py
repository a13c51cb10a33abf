"""What the recognizer measures in the newest 40, 120 and 260 ms of signal."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.recording import CHANNELS, Floats, Samples

STEP = 4
"""Samples between decisions: 20 ms."""
WINDOWS = (8, 24, 52)
LONGEST = WINDOWS[-1]

_UPPER = np.triu_indices(CHANNELS)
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


def waveform_length(windows: Floats) -> Floats:
    return amplitude(windows[..., 1:] - windows[..., :-1])


def log_covariance(windows: Floats) -> Floats:
    """The upper triangle of the matrix logarithm of the channels' covariance: how muscles sound together."""
    covariance = windows @ windows.swapaxes(-1, -2) / windows.shape[-1]
    values, vectors = np.linalg.eigh(covariance)
    logarithm = (vectors * np.log(np.abs(values) + _FLOOR)[..., None, :]) @ vectors.swapaxes(-1, -2)
    upper: Floats = logarithm[..., _UPPER[0], _UPPER[1]]
    return upper


def describe(windows: Floats) -> Floats:
    """The features of windows of one length. The first eight are log amplitudes."""
    parts = [np.log(amplitude(windows) + _FLOOR), np.log(waveform_length(windows) + _FLOOR)]
    if windows.shape[-1] > 2 * CHANNELS:
        parts.append(log_covariance(windows))
    return np.concatenate(parts, axis=-1)
