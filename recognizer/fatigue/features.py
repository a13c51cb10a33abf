"""The 100 fatigue features of Bonilla et al. 2023, and their change from the fresh state."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from myosphere_core.arrays import Floats
from recognizer.fatigue.windows import BLOCK, FREQUENCIES, WINDOW_BLOCKS, FatigueWindow, power
from recognizer.recording import CHANNELS

SIZES = ("integral", "hamming_energy", "trapezoid_energy", "contraction_force", "spectral_density")
SHAPES = ("zero_crossings", "mean_frequency", "median_frequency", "power_ratio")
_PAIRS = np.triu_indices(CHANNELS, 1)

_LENGTH = WINDOW_BLOCKS * BLOCK
_HAMMING = np.hamming(_LENGTH) ** 2
_TRAPEZOID = np.interp(np.linspace(0, 1, _LENGTH), (0, 0.25, 0.75, 1), (0, 1, 1, 0))
_EDGES = np.append(FREQUENCIES - 5, FREQUENCIES[-1])
_CROSSING_STEP = 0.25  # A share of the RMS, because a fixed threshold would measure effort.
_TINY = 1e-3
_SHAPE_COLUMNS = slice(len(SIZES) * CHANNELS, (len(SIZES) + len(SHAPES)) * CHANNELS)


class Features(NamedTuple):
    values: Floats
    """Logarithms: SIZES and then SHAPES, each for every channel, and last each pair's co-activation."""
    clarity: Floats
    """The share of each channel's power that is not there at rest."""


def describe(window: FatigueWindow) -> Features:
    signal = window.blocks.reshape(_LENGTH, CHANNELS)
    squares = signal**2
    rms = np.sqrt(squares.mean(axis=0)) + _TINY
    spectrum = power(window.blocks).mean(axis=0) + _TINY
    # With the noise left in, a softer effort would have another spectrum.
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
    return Features(values, np.clip(1 - (window.floor + _TINY).sum(axis=0) / spectrum.sum(axis=0), 0, 1))


def average(several: Sequence[Features]) -> Features:
    return Features(*(np.mean(part, axis=0) for part in zip(*several, strict=True)))


def change(now: Features, fresh: Features) -> Floats:
    """The network's input. A channel's spectral shape counts only as far as it hears muscle in both states."""
    difference = now.values - fresh.values
    difference[_SHAPE_COLUMNS] *= np.tile(np.minimum(now.clarity, fresh.clarity) ** 2, len(SHAPES))
    # Overall loudness is effort, so only its spread over the channels is kept.
    sizes = difference[: _SHAPE_COLUMNS.start].reshape(len(SIZES), CHANNELS)
    sizes -= sizes.mean(axis=1, keepdims=True)
    return difference


def _median_frequency(shares: Floats) -> Floats:
    below = np.cumsum(shares, axis=0) - shares
    median: Floats = _EDGES[0] + np.diff(_EDGES) @ np.clip((0.5 - below) / shares, 0, 1)
    return median
