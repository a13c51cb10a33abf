"""Two ratios that describe a sitting's signal. Neither depends on amplitude, so sittings can be compared."""

from dataclasses import dataclass

import numpy as np

from recognizer.models.examples import examples_of
from recognizer.models.pooling import patterns_of
from recognizer.recording import CHANNELS, Recording


@dataclass(frozen=True)
class SignalQuality:
    co_contraction: float
    """The activity under the three sensors across the arm, as a share of that under the three busiest."""
    distinctness: float | None
    """The sine of the angle between each gesture's pattern and the nearest other's, or None for one gesture."""


def signal_quality(recording: Recording) -> SignalQuality:
    """Measure both ratios on a cued recording's activity above rest, as means over its gestures."""
    levels = patterns_of(examples_of(recording, recording.gestures))
    patterns = np.clip(np.nan_to_num(levels[1:] - levels[0]), 1e-6, None)
    threes = patterns + np.roll(patterns, 1, axis=1) + np.roll(patterns, -1, axis=1)
    across = threes[np.arange(len(threes)), (threes.argmax(axis=1) + CHANNELS // 2) % CHANNELS]
    directions = patterns / np.linalg.norm(patterns, axis=1, keepdims=True)
    nearest = (directions @ directions.T - np.eye(len(directions))).max(axis=1)
    distinctness = float(np.sqrt(np.clip(1 - nearest**2, 0, 1)).mean()) if len(patterns) > 1 else None
    return SignalQuality(float((across / threes.max(axis=1)).mean()), distinctness)
