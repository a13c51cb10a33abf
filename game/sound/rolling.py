"""The sound of the sphere as it rolls: a soft murmur that rises with the speed, and so with the effort."""

import numpy as np

from game.sound.instruments import RATE, Wave
from game.sound.mixing import at_loudness

_LOOP_S = 2
_CENTRE_HZ, _WIDTH_OCTAVES = 440.0, 0.22  # The noise lies in this band, which small speakers can still play.
_TURNS = 10  # The loop swells this many times, as if once in each turn of the sphere.
_DECIBELS = -30.0  # It is heard all the time, so it is quieter than any effect.
_SILENT_BELOW = 0.03  # A sphere that creeps at less than this share of its top speed makes no sound.


def render_rolling() -> Wave:
    """Synthesise the loop in stereo, with the shape (frames, 2). It is made from its spectrum, so it has no seam."""
    frames = _LOOP_S * RATE
    octaves = np.log2(np.maximum(np.fft.rfftfreq(frames, 1 / RATE), 1) / _CENTRE_HZ)
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, (len(octaves), 2))
    noise = np.fft.irfft(np.exp(-0.5 * (octaves[:, None] / _WIDTH_OCTAVES) ** 2 + 1j * phases), axis=0)
    swell = 1 + 0.3 * np.sin(2 * np.pi * _TURNS * np.arange(frames) / frames)
    return at_loudness((noise * swell[:, None]).astype(np.float32), _DECIBELS)


def rolling_rate(speed: float) -> float:
    """Return the rate at which to play the loop. It rises by an octave as `speed` goes from 0 to 1."""
    return float(0.7 * 2**speed)


def rolling_gain(speed: float) -> float:
    return float(max(speed - _SILENT_BELOW, 0.0) ** 0.6)
