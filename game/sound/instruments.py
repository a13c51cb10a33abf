"""Soft instruments. Each turns a pitch in hertz and a length in seconds into a wave that starts and ends at zero."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

RATE = 22050  # samples a second
Wave = NDArray[np.float32]
Instrument = Callable[[float, float], Wave]

_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_MELLOW_HZ = 3000  # Overtones above this frequency are damped.


def hertz(note: str) -> float:
    """Return the pitch of a note such as "A4" or "F#5", in equal temperament with A4 at 440 Hz."""
    return float(440 * 2 ** (int(note[-1]) - 4 + (_SEMITONES[note[0]] + note.count("#") - 9) / 12))


def marimba(pitch: float, seconds: float) -> Wave:
    return _struck(pitch, seconds, 0.008, [(1, 1, 1), (2, 0.1, 2), (4, 0.22, 4)])


def bell(pitch: float, seconds: float) -> Wave:
    return _struck(pitch, seconds, 0.012, [(1, 1, 1), (1.003, 0.2, 0.8), (2, 0.28, 1.6), (3, 0.1, 2.5), (4.2, 0.04, 5)])


def harp(pitch: float, seconds: float) -> Wave:
    """This instrument has enough overtones for a small speaker to suggest its low notes."""
    return _struck(pitch, seconds, 0.014, [(1, 1, 1), (2, 0.65, 1.3), (3, 0.35, 1.8), (4, 0.16, 2.5), (5, 0.06, 3.5)])


def flute(pitch: float, seconds: float) -> Wave:
    time = _time(seconds)
    vibrato = 0.003 * _ramp(time / 0.7) * np.sin(2 * np.pi * 4.8 * time)
    tone = _harmonics(_phase(pitch * (1 + vibrato)), 0.2, 0.08)
    return _shaped(0.6 * tone * np.exp(-0.35 * time), 0.09, 0.45 * seconds)


def pad(pitch: float, seconds: float) -> Wave:
    """This instrument is a sustained background tone that swells and fades slowly."""
    phase = 2 * np.pi * pitch * _time(seconds)
    choir = _harmonics(phase, 0.3, 0.1) + 0.25 * (np.sin(1.003 * phase + 1) + np.sin(0.9975 * phase + 2))
    return _shaped(0.6 * choir, 0.3 * seconds, 0.35 * seconds)


def glide(target: str) -> Instrument:
    """Return an instrument that slides from its pitch to the `target` note and stays there."""

    def voice(pitch: float, seconds: float) -> Wave:
        progress = _time(seconds) / seconds
        pitches = pitch * (hertz(target) / pitch) ** _ramp(progress / 0.55)
        return _shaped(_harmonics(_phase(pitches), 0.18, 0.04), 0.15 * seconds, 0.5 * seconds)

    return voice


def _struck(pitch: float, seconds: float, attack_s: float, partials: list[tuple[float, float, float]]) -> Wave:
    """Return a tone that dies away. Each partial is (multiple of the pitch, level, how fast it dies away)."""
    time = _time(seconds)
    tone = np.zeros_like(time)
    for multiple, level, damping in partials:
        mellowed = level / (1 + (multiple * pitch / _MELLOW_HZ) ** 4)
        tone += mellowed * np.sin(2 * np.pi * multiple * pitch * time) * np.exp(-4.5 * damping / seconds * time)
    return _shaped(tone, attack_s, 0.3 * seconds)


def _time(seconds: float) -> Wave:
    return (np.arange(round(seconds * RATE)) / RATE).astype(np.float32)


def _phase(pitches: Wave) -> Wave:
    """Return the phase in radians of a tone whose pitch changes from sample to sample."""
    cycles = np.cumsum(pitches, dtype=np.float64) / RATE
    return (2 * np.pi * cycles).astype(np.float32)


def _harmonics(phase: Wave, second: float, third: float) -> Wave:
    return np.asarray(np.sin(phase) + second * np.sin(2 * phase) + third * np.sin(3 * phase), np.float32)


def _ramp(progress: Wave) -> Wave:
    """Rise smoothly from 0 to 1 as `progress` does."""
    return np.asarray(np.sin(np.pi / 2 * np.clip(progress, 0, 1)) ** 2, np.float32)


def _shaped(tone: Wave, attack_s: float, release_s: float) -> Wave:
    """Fade the tone in over `attack_s` and out over `release_s`."""
    time = _time(len(tone) / RATE)
    return np.asarray(tone * _ramp(time / attack_s) * _ramp(time[::-1] / release_s), np.float32)
