"""Hides bytes that were damaged inside a packet. The dongle's protocol has no checksum to give them away."""

import numpy as np

from recognizer.recording import CHANNELS, Samples

_PACKET = 2  # A packet holds this many samples.
_REMEMBERED = 24  # A sensor's recent peak is taken over this many samples.
_JUMP, _MARGIN = 3.0, 12.0  # A value leaps if it exceeds _JUMP * the recent peak + _MARGIN.
_MANY = 4  # With this many leaps, the whole packet is replaced.
_LOUD, _RAIL = 24, 127  # A value is loud above _LOUD, and clipped at _RAIL.


class GlitchFilter:
    """Replaces a value that leaps far above its sensor's recent peak with an earlier value.

    A real onset loses one packet at most, since the leap raises the peak that the next packet is judged by. A packet of
    random bytes does not raise the peak.
    """

    def __init__(self) -> None:
        self._sizes = np.full((_REMEMBERED, CHANNELS), 128, np.float32)
        self._before = np.zeros((2 * _PACKET, CHANNELS), np.float32)
        self._in_garbage = False

    def mend(self, samples: Samples) -> Samples:
        """Return the mended samples, or the same array if nothing was wrong. They must be whole packets."""
        sizes = np.abs(samples)
        if self._in_garbage or (sizes > self._limit()).any():
            return np.concatenate([self._mend(packet) for packet in samples.reshape(-1, _PACKET, CHANNELS)])
        self._remember(samples, sizes)
        return samples

    def _mend(self, packet: Samples) -> Samples:
        sizes = np.abs(packet)
        leaps = sizes > self._limit()
        many = leaps.sum() >= _MANY
        # Random bytes are loud on most sensors and seldom clip. Muscle that is as loud would clip often.
        looks_random = (sizes > _LOUD).mean() >= 0.5 and (sizes >= _RAIL).sum() <= 2
        self._in_garbage = bool(looks_random and (many or (self._in_garbage and leaps.any())))
        mended = np.where(leaps | many | self._in_garbage, self._before[:_PACKET], packet)
        self._remember(mended, np.abs(mended) if self._in_garbage else sizes)
        return mended

    def _limit(self) -> Samples:
        limit: Samples = self._sizes.max(axis=0) * _JUMP + _MARGIN
        return limit

    def _remember(self, samples: Samples, sizes: Samples) -> None:
        self._before = np.concatenate([self._before, samples])[-len(self._before) :]
        self._sizes = np.concatenate([self._sizes, sizes])[-_REMEMBERED:]
