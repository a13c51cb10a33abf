"""What the recognizer measures in the newest 40, 120 and 260 ms of signal."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from myosphere_core.arrays import Floats
from recognizer.recording import CHANNELS, Samples

STEP = 4
"""The recognizer takes a step after this many samples, which is every 20 ms."""
WINDOWS = (8, 24, 52)
"""The windows' lengths in samples: 40, 120 and 260 ms. A short window reacts sooner, and a long one is less noisy."""
MEDIUM, LONGEST = WINDOWS[1:]

_UPPER = np.triu_indices(CHANNELS)
# An entry off the diagonal stands for two, so weighting it by sqrt(2) keeps the distances between whole matrices.
_UPPER_WEIGHTS = np.where(_UPPER[0] == _UPPER[1], 1, np.sqrt(2))
_FLOOR = 0.5  # This keeps a silent channel's logarithm finite. It is about the size of the rounding noise.


class Windower:
    """Cuts a stream into the longest window that ends at each step, however the samples arrive."""

    def __init__(self, length: int = LONGEST) -> None:
        self._length = length
        self._held = np.zeros((length - STEP, CHANNELS))

    def push(self, samples: Samples) -> Floats:
        """Return the windows that these samples complete, as (steps, channels, length).

        The time before the stream's start counts as silence.
        """
        signal = np.concatenate([self._held, samples])
        steps = (len(signal) - self._length) // STEP + 1
        self._held = signal[steps * STEP :]
        if steps == 1:
            return signal[: self._length].T[None]
        if steps == 0:
            return np.empty((0, CHANNELS, self._length))
        return sliding_window_view(signal, self._length, axis=0)[::STEP]


def amplitude(windows: Floats) -> Floats:
    """Return the mean absolute value along the last axis, which is time."""
    mean: Floats = np.abs(windows).sum(axis=-1) / windows.shape[-1]
    return mean


def log_covariance(signals: Floats) -> Floats:
    """Return the upper triangle of logm(X X^T / length + _FLOOR I): from (..., channels, length) to (..., 36).

    The matrix logarithm makes covariances comparable by ordinary distances, which an LDA needs.
    """
    values, vectors = np.linalg.eigh(signals @ signals.swapaxes(-1, -2) / signals.shape[-1])
    logarithm = (vectors * np.log(np.abs(values) + _FLOOR)[..., None, :]) @ vectors.swapaxes(-1, -2)
    upper: Floats = logarithm[..., _UPPER[0], _UPPER[1]] * _UPPER_WEIGHTS
    return upper


def features_of(windows: Floats) -> Floats:
    """Return the features of windows of one length: from (count, channels, length) to (count, features).

    With A for a channel's amplitude, and W for the amplitude of its differences from sample to sample (the waveform
    length per sample), the columns are:

        sqrt(A)             8   It separates strong contractions. `evidence` relies on these columns being first.
        2 log(A + _FLOOR)   8   It separates faint ones, and turns a change of effort into a shift.
        2 log(W + _FLOOR)   8   Beside A, it shows how much of the signal is of high frequency.
        log_covariance      36  It shows which sensors hear the same muscle.

    The 40 ms window has too few samples for a covariance. The 260 ms window has enough for two: one of the low
    frequencies and one of the high. So the three windows have 24, 60 and 96 features.
    """
    length = windows.shape[-1]
    high = windows[..., 1:] - windows[..., :-1]
    level = amplitude(windows)
    parts = [np.sqrt(level), 2 * np.log(level + _FLOOR), 2 * np.log(amplitude(high) + _FLOOR)]
    if length == LONGEST:
        # Sums and differences of neighbouring samples split the band in two. Scaled by sqrt(1/2), they keep its power.
        low = windows[..., 1:] + windows[..., :-1]
        low -= low.sum(axis=-1, keepdims=True) / (length - 1)
        parts.extend(log_covariance(np.array([low, high]) * np.sqrt(0.5)))
    elif length > 2 * CHANNELS:
        parts.append(log_covariance(windows))
    return np.concatenate(parts, axis=-1)
