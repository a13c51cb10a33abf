"""Mixes notes into stereo sound with a soft reverberation.

This runs in a thread while the game draws, so all long work is in NumPy calls that release the GIL.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from game.sound.instruments import RATE, Instrument, Wave, hertz

_FFT_SIZE = 1 << 16  # The reverberation is convolved in blocks of this many frames (overlap-add).
_LOUDNESS_WINDOW = RATE // 10
_TAIL_PER_ROOM = 0.8  # The echo is cut off after this share of the reverberation time, when it is 48 dB down.


class MusicalNote(NamedTuple):
    """A pitch such as "A4" (`name`) that starts `at` seconds into the sound and lasts for `seconds`."""

    at: float
    instrument: Instrument
    name: str
    seconds: float
    level: float = 1.0


def mix(notes: Sequence[MusicalNote], *, room_s: float, echo: float, loop_s: float | None = None) -> Wave:
    """Return the notes as stereo sound, with the shape (frames, 2).

    `room_s` is the reverberation time, and `echo` is the reverberation's level against the direct sound. With `loop_s`,
    whatever rings past that length is added at the start, so that the loop has no seam.
    """
    room = _room(room_s)
    dry = np.zeros(round(max(note.at + note.seconds for note in notes) * RATE) + 1, np.float32)
    for note in notes:
        _add(dry, note.level * note.instrument(hertz(note.name), note.seconds), round(note.at * RATE))
    stereo = np.zeros((round(loop_s * RATE) if loop_s else len(dry) + len(room), 2), np.float32)
    response = 1 + echo * np.fft.rfft(room, _FFT_SIZE, axis=0)
    step = _FFT_SIZE - len(room)
    for start in range(0, len(dry), step):
        block = dry[start : start + step]
        heard = np.fft.irfft(np.fft.rfft(block, _FFT_SIZE)[:, None] * response, axis=0)
        _add(stereo, heard[: len(block) + len(room)].astype(np.float32), start)
    return stereo


def at_loudness(sound: Wave, decibels: float) -> Wave:
    """Scale the sound so that its loudest tenth of a second has this level, relative to full scale."""
    starts = range(0, len(sound), _LOUDNESS_WINDOW // 2)
    power = max(float(np.square(sound[start : start + _LOUDNESS_WINDOW]).mean()) for start in starts)
    return sound * np.float32(10 ** (decibels / 20) / power**0.5)


def _add(track: Wave, wave: Wave, start: int) -> None:
    """Add the wave to the track from frame `start` on, wrapping around at the end."""
    start %= len(track)
    fits = min(len(wave), len(track) - start)
    track[start : start + fits] += wave[:fits]
    track[: len(wave) - fits] += wave[fits:]


@cache
def _room(seconds: float) -> Wave:
    """Return the room's impulse response: noise of unit energy for each ear that falls by 60 dB in `seconds`."""
    time = np.arange(round(_TAIL_PER_ROOM * seconds * RATE)) / RATE
    envelope = np.clip(time / 0.03, 0, 1) ** 2 * 1000 ** (-time / seconds) * np.clip(time[::-1] / 0.05, 0, 1)
    echo = np.random.default_rng(0).standard_normal((len(time), 2)) * envelope[:, None]
    return np.asarray(echo / np.linalg.norm(echo, axis=0), np.float32)
