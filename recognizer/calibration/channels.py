"""Judges whether each of the armband's eight sensors touches the skin."""

from typing import Literal

import numpy as np

from recognizer.recording import CHANNELS, RATE, Samples

ChannelState = Literal["good", "loose", "flat", "clipping"]

JUDGED_SAMPLES = round(2 * RATE)

FLAT_SPREAD = 0.3
"""A sensor with a smaller standard deviation is flat."""
_CLIPPED_SHARE = 0.15  # A strong healthy contraction clips only a few samples in a hundred.
_LOUD = 8.0  # A sensor can count as loose only above this standard deviation.
_HUM_SHARE = 0.7  # A sensor hums if this share of its power lies near 50 or 60 Hz, or below 6 Hz.
_LONELY_RATIO = 6.0  # Muscle does not make a sensor this many times louder than both of its neighbours.


def channel_states(samples: Samples) -> list[ChannelState]:
    """Judge the last two seconds.

    A sensor off the skin picks up mains hum or slow swings, or is loud while both its neighbours are quiet.
    Muscle is broad in frequency and reaches the neighbours too.
    """
    recent = samples[-JUDGED_SAMPLES:].astype(np.float64)
    if len(recent) < JUDGED_SAMPLES // 4:
        return ["good"] * CHANNELS
    spread = recent.std(axis=0)
    clipped = np.mean(np.abs(recent) >= 127, axis=0) > _CLIPPED_SHARE
    power = np.abs(np.fft.rfft(recent - recent.mean(axis=0), axis=0)) ** 2
    hertz = np.fft.rfftfreq(len(recent), 1 / RATE)
    not_muscle = (np.abs(hertz - 50) <= 2) | (np.abs(hertz - 60) <= 2) | (hertz < 6)
    humming = power[not_muscle].sum(axis=0) > _HUM_SHARE * power.sum(axis=0)
    lonely = spread > _LONELY_RATIO * np.maximum(np.roll(spread, 1), np.roll(spread, -1))
    loose = (spread > _LOUD) & (humming | lonely)
    return [
        "clipping" if clipped[i] else "flat" if spread[i] < FLAT_SPREAD else "loose" if loose[i] else "good"
        for i in range(CHANNELS)
    ]
