"""A uHand's servo board at the far end of a pseudo-terminal."""

import os
import select

import pytest


class FakeUHand:
    def __init__(self):
        if not hasattr(os, "openpty"):
            pytest.skip("needs a pseudo-terminal")
        self._master, self._slave = os.openpty()
        self.port = os.ttyname(self._slave)
        self.waits, self._heard = [], b""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.unplug()

    def unplug(self):
        if self._master is not None:
            os.close(self._master)
            os.close(self._slave)
            self._master = None

    def sleep(self, seconds):
        """Stands in for the driver's wait, and empties the terminal's small buffer."""
        self.waits.append(seconds)
        self._listen(0)

    def _listen(self, patience):
        while select.select([self._master], [], [], patience)[0]:
            self._heard += os.read(self._master, 65536)

    def moves(self):
        """Return (milliseconds, {servo: position}) for each frame since the last call. A malformed frame fails."""
        import termios

        assert termios.tcgetattr(self._slave)[5] == termios.B9600
        self._listen(0.05)
        data, self._heard, moves = self._heard, b"", []
        while data:
            assert data[:2] == b"\x55\x55"
            frame, data = data[: data[2] + 2], data[data[2] + 2 :]
            assert frame[3] == 3
            assert frame[2] == 3 * frame[4] + 5 == len(frame) - 2
            servos = {frame[at]: frame[at + 1] + 256 * frame[at + 2] for at in range(7, len(frame), 3)}
            moves.append((frame[5] + 256 * frame[6], servos))
        return moves
