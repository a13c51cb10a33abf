"""The format of the frames between the computer and the glove, used by both. docs/glove-protocol.md describes it."""

import binascii
import struct

VERSION = 1
# These are the kinds of frame.
HELLO, WELCOME, COMMAND, REPORT = 1, 2, 3, 4
KINDS = ("soft", "linear")
FINGER_NAMES = ("thumb", "index", "middle", "ring", "little", "opposition")
# An order gives one of these actions to a finger.
FREE, CLOSE, OPEN, VELOCITY = 0, 1, 2, 3
# A report carries one of these faults. BLIND means that a sensor is out of range right now.
NO_FAULT, SILENCE, CORRUPTION, SENSOR, STALL, OVERHEAT, BAD_COMMAND, BLIND = 0, 1, 2, 3, 4, 5, 6, 7

# A line of more bytes than this counts as corrupt.
_LONGEST_LINE = 200
# Closures are sent in ten-thousandths.
_SCALE = 10000


def frame(kind: int, sequence: int, payload: bytes) -> bytes:
    """Return one line: the kind, sequence number, payload and CRC-32, in hexadecimal."""
    body = struct.pack("<BH", kind, sequence & 0xFFFF) + payload
    return binascii.hexlify(body + struct.pack("<I", binascii.crc32(body))) + b"\n"


def is_newer(sequence: int, last: int) -> bool:
    """Compare two sequence numbers, which wrap around at 16 bits."""
    return 0 < (sequence - last) & 0xFFFF < 0x8000


class Decoder:
    """Splits a stream of bytes into frames."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, data: bytes) -> "list[tuple[int, int, bytes] | None]":
        """Return each finished frame as (kind, sequence, payload), or as None if it is corrupt."""
        lines = (self._rest + data).split(b"\n")
        self._rest = lines.pop()[: _LONGEST_LINE + 1]
        return [_unframe(line) for line in lines if line]


def _unframe(line: bytes) -> "tuple[int, int, bytes] | None":
    if not 14 <= len(line) <= _LONGEST_LINE:
        return None
    try:
        raw = binascii.unhexlify(line)
    except ValueError:
        return None
    if struct.unpack("<I", raw[-4:])[0] != binascii.crc32(raw[:-4]):
        return None
    return raw[0], raw[1] | raw[2] << 8, raw[3:-4]


def _rows(payload: bytes, start: int, layout: str) -> "list[tuple[int, ...]]":
    size = struct.calcsize(layout)
    if len(payload) < start or (len(payload) - start) % size:
        raise ValueError("wrong length")
    return [struct.unpack_from(layout, payload, at) for at in range(start, len(payload), size)]


def pack_welcome(kind: str, actuators: int, travel_mm: int, fingers: "tuple[str, ...]") -> bytes:
    return bytes([VERSION, KINDS.index(kind), actuators, travel_mm] + [FINGER_NAMES.index(name) for name in fingers])


def unpack_welcome(payload: bytes) -> "tuple[str, int, int, tuple[str, ...]]":
    if len(payload) < 5 or payload[1] >= len(KINDS) or not payload[3] or max(payload[4:]) >= len(FINGER_NAMES):
        raise ValueError("unknown glove")
    return KINDS[payload[1]], payload[2], payload[3], tuple(FINGER_NAMES[number] for number in payload[4:])


def pack_command(permit: int, orders: "list[tuple[float, float, int, float]]") -> bytes:
    """An order is (low, high, action, value): a closure for CLOSE and OPEN, mm/s for VELOCITY."""
    payload = struct.pack("<H", permit)
    for low, high, action, value in orders:
        scale = 1000 if action == VELOCITY else _SCALE
        payload += struct.pack("<HHBh", round(low * _SCALE), round(high * _SCALE), action, round(value * scale))
    return payload


def unpack_command(payload: bytes) -> "tuple[int, list[tuple[float, float, int, float]]]":
    orders = [
        (low / _SCALE, high / _SCALE, action, value / (1000 if action == VELOCITY else _SCALE))
        for low, high, action, value in _rows(payload, 2, "<HHBh")
    ]
    return payload[0] | payload[1] << 8, orders


def pack_report(ticket: int, armed: bool, fault: int, finger: int, rows: "list[tuple[float, float, float]]") -> bytes:
    """A row is (closure, seconds until it can close, seconds until it can open)."""
    payload = struct.pack("<HBBB", ticket, armed, fault, finger)
    for closure, to_close, to_open in rows:
        closure = min(1.0, max(0.0, closure))
        # Waits round up, so that zero always means "now".
        payload += struct.pack("<HHH", round(closure * _SCALE), -int(-to_close * 10 // 1), -int(-to_open * 10 // 1))
    return payload


def unpack_report(payload: bytes) -> "tuple[int, bool, int, int, list[tuple[float, float, float]]]":
    rows = [(closure / _SCALE, shut / 10, spread / 10) for closure, shut, spread in _rows(payload, 5, "<HHH")]
    if any(row[0] > 1 for row in rows):
        raise ValueError("impossible closure")
    return payload[0] | payload[1] << 8, bool(payload[2]), payload[3], payload[4], rows
