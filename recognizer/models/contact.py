"""Tells muscle from what a sensor gives when it is off the skin or broken.

Muscle is noise: a sample cannot be told from its neighbours in time. Mains hum of any frequency and the slow swings
of a moving electrode can, and a dead sensor does not vary at all.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from myosphere_core.arrays import Floats
from recognizer.recording import CHANNELS, Recording, Samples

CONTACT_WINDOW = 48
USUAL_HUM = 10.0
BAND_WIDE = 1 / 3
"""On most sensors at once, this share of the hum is too much."""
LOUDEST_HUM = 45.0
"""Two of the 21 training people wore a band that hummed nearly this loudly, and their gestures could still be read."""

_SPANS = (6, 8, 22, CONTACT_WINDOW - 2)
_MEANS = np.array([(np.arange(CONTACT_WINDOW - 2)[::-1] < span) / span for span in _SPANS])
_UNPREDICTED = np.array([[0.0], [0.15], [0.25], [0.0]])  # Share of the power. It is about 1 for muscle.
_FLAT = np.array([[0.01], [0.0], [0.15], [0.2]])  # Variance. In deep rest it stays above 0.4.
_HUM_MARGIN = 1.5


class Contact(NamedTuple):
    """For each sensor, the amplitude of what is not muscle: 0 if there is none, and infinite if it is flat."""

    glimpsed: Floats
    """Over 40 ms, in which muscle can look so by chance."""
    seen: Floats
    """Over 110 ms or more."""
    variance: Floats


def contact(windows: Floats) -> Contact:
    """`windows` has the shape (..., CONTACT_WINDOW, channels)."""
    middle, sides = windows[..., 1:-1, :], windows[..., 2:, :] + windows[..., :-2, :]
    newest = windows[..., 2:, :]
    mean, square, power, cross, around = _MEANS @ np.array(
        [newest, newest * newest, middle * middle, middle * sides, sides * sides]
    )
    variance = square - mean * mean
    # In any pure tone, the two neighbours of a sample add up to a fixed multiple of it.
    level = np.sqrt(power) * (around * power - cross * cross < 2 * _UNPREDICTED * power * power - 1e-6)
    level[variance < _FLAT - 1e-6] = np.inf
    worse = np.maximum(level[..., ::2, :], level[..., 1::2, :])
    return Contact(worse[..., 0, :], worse[..., 1, :], variance[..., 2, :])


@dataclass(frozen=True)
class Tolerance:
    """The flaws of a band that a calibration has learnt to live with."""

    left_out: tuple[int, ...] = ()
    """Sensors that are taken as zero, whatever they give."""
    hum: float = USUAL_HUM

    @staticmethod
    def of(recording: Recording) -> "Tolerance":
        left_out = silent_sensors(recording.samples)
        whole = len(recording) // CONTACT_WINDOW * CONTACT_WINDOW
        if not whole:
            return Tolerance(left_out)
        seen = contact(recording.samples[:whole].astype(float).reshape(-1, CONTACT_WINDOW, CHANNELS)).seen
        hum = float(np.quantile(np.nan_to_num(seen, posinf=0).max(axis=1), 0.98))
        return Tolerance(left_out, max(_HUM_MARGIN * hum, USUAL_HUM))

    def counted(self, levels: Floats) -> Floats:
        if self.left_out:
            levels = levels.copy()
            levels[list(self.left_out)] = 0
        return levels

    def widened(self, levels: Floats) -> "Tolerance | None":
        """What it takes to go on with sensors at these levels. None if more than one would have to be left out."""
        levels = self.counted(levels)
        if levels.max() <= self.hum * BAND_WIDE:
            return self
        wider = self if self.left_out or levels.max() <= self.hum else replace(self, left_out=(int(levels.argmax()),))
        loudest = float(wider.counted(levels).max())
        if loudest > max(self.hum, LOUDEST_HUM):
            return None
        return replace(wider, hum=max(self.hum, LOUDEST_HUM)) if loudest > self.hum or wider is self else wider


def silent_sensors(samples: Samples) -> tuple[int, ...]:
    return tuple(np.flatnonzero(~samples.any(axis=0)).tolist()) if len(samples) else ()


def silenced(samples: Samples, sensors: tuple[int, ...]) -> Samples:
    if sensors:
        samples = samples.copy()
        samples[:, sensors] = 0
    return samples
