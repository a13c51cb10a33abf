"""Cuts the dongle's bytes into BGAPI frames: type, payload length, class, id, payload.

There is no checksum, and pyomyo starts a frame at any 00 or 80, which EMG is full of. One stray byte would
put it out of step, so only frames of a known kind and length are accepted here.
"""

import re

RESPONSE, EVENT = 0x00, 0x80

# A frame's kind is its (class, id). The first line lists commands and the second events, which are numbered apart.
DISCONNECT, READ, WRITE, SCAN, CONNECT, END_SCAN = (3, 0), (4, 4), (4, 5), (6, 2), (6, 3), (6, 4)
STATUS, DISCONNECTED, COMPLETED, VALUE, SCAN_RESULT = (3, 0), (3, 4), (4, 1), (4, 5), (6, 0)

# The header has one byte each for the type, the payload length, the class and the id.
_HEADER_BYTES = 4
_FIXED_LENGTHS = {
    RESPONSE: {DISCONNECT: 3, READ: 3, WRITE: 3, SCAN: 2, CONNECT: 3, END_SCAN: 2},
    EVENT: {STATUS: 16, DISCONNECTED: 3, COMPLETED: 5},
}
# These events have a fixed part of so many bytes, the last of which counts the data that follows.
_COUNTED_LENGTHS = {VALUE: 5, SCAN_RESULT: 11}
# No advertisement or value is longer than this many bytes.
_MAX_DATA_BYTES = 31
# This matches the first bytes of a frame that carries EMG or motion data.
_STREAM_START = re.compile(rb"\x80(\x15\x04\x05.[\x2b\x2e\x31\x34]\x00\x01\x10|\x19\x04\x05.\x1c\x00\x01\x14)", re.S)
_STREAM_START_BYTES = 9


class Framer:
    """Collects the dongle's bytes and hands them out as whole frames."""

    def __init__(self) -> None:
        self._bytes = bytearray()

    def feed(self, data: bytes) -> None:
        self._bytes += data

    def next_frame(self) -> bytes | None:
        """Return the next whole frame, skipping bytes that belong to none. Return None if more bytes are needed."""
        while len(self._bytes) >= _HEADER_BYTES:
            size = _HEADER_BYTES + self._bytes[1]
            if not self._could_start_frame() or self._is_torn(size):
                del self._bytes[0]
            elif len(self._bytes) < size:
                break
            else:
                frame = bytes(self._bytes[:size])
                del self._bytes[:size]
                return frame
        return None

    def _could_start_frame(self) -> bool:
        frame_type, length, group, number = self._bytes[:_HEADER_BYTES]
        if frame_type == EVENT and (fixed := _COUNTED_LENGTHS.get((group, number))):
            count = self._bytes[_HEADER_BYTES + fixed - 1 : _HEADER_BYTES + fixed]
            return 0 <= length - fixed <= _MAX_DATA_BYTES and (not count or count[0] == length - fixed)
        return _FIXED_LENGTHS.get(frame_type, {}).get((group, number)) == length

    def _is_torn(self, size: int) -> bool:
        """Tell whether another frame starts inside this one, which means that this one lost its end.

        Accepting it would pass the next frame's header on as a burst of muscle activity.
        """
        return bool(_STREAM_START.search(self._bytes, 1, size + _STREAM_START_BYTES - 1))
