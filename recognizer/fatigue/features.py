"""The 100 fatigue features of Bonilla et al. (2023, section 2.5), and their change from the fresh state.

Nine features are measured on each of the 8 channels. Here x is one window of a channel, P its power spectrum, and M
what is left of P after the spectrum at rest is subtracted.

- integral: mean(|x|)
- hamming_energy: sum((x * Hamming window)²)
- trapezoid_energy: sum(x² * trapezoid window)
- contraction_force: the RMS of x over the RMS at rest
- spectral_density: mean(P)
- zero_crossings: the number of large steps that change sign, plus 1
- mean_frequency: sum(f * M) / sum(M)
- median_frequency: the frequency that halves sum(M)
- power_ratio: max(M) / min(M)

The other 28 features are the ratios of RMS between each pair of channels.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from myosphere_core.arrays import Floats
from recognizer.fatigue.windows import BLOCK, FREQUENCIES, WINDOW_BLOCKS, FatigueWindow, power
from recognizer.recording import CHANNELS

AMPLITUDE_FEATURES = ("integral", "hamming_energy", "trapezoid_energy", "contraction_force", "spectral_density")
SPECTRAL_FEATURES = ("zero_crossings", "mean_frequency", "median_frequency", "power_ratio")
_PAIRS = np.triu_indices(CHANNELS, 1)

_LENGTH = WINDOW_BLOCKS * BLOCK
_HAMMING = np.hamming(_LENGTH) ** 2
_TRAPEZOID = np.interp(np.linspace(0, 1, _LENGTH), (0, 0.25, 0.75, 1), (0, 1, 1, 0))
# Spectral lines are 10 Hz apart, so the band of each starts 5 Hz below it.
_BAND_EDGES = np.append(FREQUENCIES - 5, FREQUENCIES[-1])
# A zero crossing counts if its step is this share of the RMS. A fixed threshold would measure effort instead.
_CROSSING_STEP = 0.25
# Adding this keeps divisions and logarithms finite on a dead channel.
_TINY = 1e-3
_SPECTRAL_COLUMNS = slice(
    len(AMPLITUDE_FEATURES) * CHANNELS, (len(AMPLITUDE_FEATURES) + len(SPECTRAL_FEATURES)) * CHANNELS
)


class FatigueFeatures(NamedTuple):
    values: Floats
    """The logarithms of the 100 features: the amplitude and spectral ones for every channel, and then the pairs."""
    clarity: Floats
    """The share of each channel's power that is not there at rest."""


def extract_features(window: FatigueWindow) -> FatigueFeatures:
    signal = window.blocks.reshape(_LENGTH, CHANNELS)
    squares = signal**2
    rms = np.sqrt(squares.mean(axis=0)) + _TINY
    spectrum = power(window.blocks).mean(axis=0) + _TINY
    # The spectrum at rest is subtracted, because otherwise a softer effort would seem to have another spectrum.
    muscle = np.maximum(spectrum - window.floor, 0.1 * spectrum)
    total = muscle.sum(axis=0)
    before, after = signal[:-1], signal[1:]
    crossings = (before * after < 0) & (np.abs(after - before) >= _CROSSING_STEP * rms)
    per_channel = (
        np.abs(signal).mean(axis=0),
        _HAMMING @ squares,
        _TRAPEZOID @ squares,
        rms / np.sqrt(window.floor.mean(axis=0) + _TINY),
        spectrum.mean(axis=0),
        crossings.sum(axis=0) + 1,
        FREQUENCIES @ muscle / total,
        _median_frequency(muscle / total),
        muscle.max(axis=0) / muscle.min(axis=0),
    )
    values = np.log(np.concatenate([*per_channel, rms[_PAIRS[0]] / rms[_PAIRS[1]]]) + _TINY)
    return FatigueFeatures(values, np.clip(1 - (window.floor + _TINY).sum(axis=0) / spectrum.sum(axis=0), 0, 1))


def average(several: Sequence[FatigueFeatures]) -> FatigueFeatures:
    return FatigueFeatures(*(np.mean(part, axis=0) for part in zip(*several, strict=True)))


def change_from_fresh(now: FatigueFeatures, fresh: FatigueFeatures) -> Floats:
    """Return the network's input: the log ratio of each feature to its fresh value, with shape (100,).

    A channel's spectral features count only as far as it picks up muscle in both states.
    """
    difference = now.values - fresh.values
    difference[_SPECTRAL_COLUMNS] *= np.tile(np.minimum(now.clarity, fresh.clarity) ** 2, len(SPECTRAL_FEATURES))
    # Overall loudness is effort, so only its spread over the channels is kept.
    amplitudes = difference[: _SPECTRAL_COLUMNS.start].reshape(len(AMPLITUDE_FEATURES), CHANNELS)
    amplitudes -= amplitudes.mean(axis=1, keepdims=True)
    return difference


def _median_frequency(shares: Floats) -> Floats:
    """Interpolate each channel's median frequency from its shares of power, of shape (frequencies, channels)."""
    below = np.cumsum(shares, axis=0) - shares
    median: Floats = _BAND_EDGES[0] + np.diff(_BAND_EDGES) @ np.clip((0.5 - below) / shares, 0, 1)
    return median
