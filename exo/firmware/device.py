"""The glove's side of the protocol, and the safety rules that hold whatever the computer sends.

A permit of 0 halts the glove. `Device._stop` also stops it on silence, a run of corrupt frames, a bad command, a new
greeting, a broken sensor, or a stall or overheating that `soft.py` or `linear.py` reports.
"""

from . import codec, linear, soft
from .finger import Finger

TICK_S = 0.01
# The glove stops when it has heard no valid frame for this long.
SILENCE_S = 0.18
# It also stops after this many corrupt frames in a row.
CORRUPT_RUN = 3

# This lies between one tick and two, so a report goes out at every second tick.
_REPORT_EVERY_S = 0.015
# Reports end after this much silence, because writing to a port that nobody reads would block.
_STOP_REPORTING_S = 0.3
# This order (low limit, high limit, action, value) leaves a finger free.
_RELAXED = (0.0, 0.0, codec.FREE, 0.0)


class Device:
    """The whole glove, apart from its pins.

    It is armed only while the permit in the computer's commands equals its own ticket. Every fault changes the ticket,
    so no old command can start it again. `maybe_hot` makes the soft glove wait for its wires to cool.
    """

    def __init__(self, kind: str, ticket: int = 1, maybe_hot: bool = False) -> None:
        self.fingers: list[Finger]
        self.names: tuple[str, ...]
        self._actions: tuple[int, ...]
        if kind == "soft":
            self.names = codec.FINGER_NAMES
            self.fingers = [soft.SoftFinger(name != "opposition", maybe_hot) for name in self.names]
            self._actions = (codec.FREE, codec.CLOSE, codec.OPEN)
            self._welcome = codec.pack_welcome(kind, 11, soft.TRAVEL_MM, self.names)
        else:
            self.names = codec.FINGER_NAMES[1:5]
            self.fingers = [linear.LinearFinger() for _ in self.names]
            self._actions = (codec.FREE, codec.VELOCITY)
            self._welcome = codec.pack_welcome(kind, 4, linear.TRAVEL_MM, self.names)
        self.armed = False
        self.fault = codec.NO_FAULT
        self._ticket = ticket
        self._faulty_finger = 0
        self._orders = [_RELAXED] * len(self.fingers)
        self._decoder = codec.Decoder()
        self._greeted = False
        self._heard = self._sent = self._corrupt = 0
        self._silent_s = self._unreported_s = 0.0

    def tick(self, received: bytes, readings: "list[tuple[float, ...]]", dt: float) -> bytes:
        """Set every finger's `outputs`, and return the bytes to send."""
        reply = b""
        if self._silent_s < SILENCE_S <= self._silent_s + dt:
            self._stop(codec.SILENCE)
        self._silent_s += dt
        if received:
            for frame in self._decoder.feed(received):
                reply += self._receive(frame)
        blind = [number for number, finger in enumerate(self.fingers) if not finger.sense(readings[number])]
        if blind and self.armed:
            self._stop(codec.SENSOR, blind[0])
        for number, finger in enumerate(self.fingers):
            low, high, action, value = self._orders[number] if self.armed else _RELAXED
            fault = finger.step(low, high, action if low < high else codec.FREE, value, dt)
            if fault:
                self._stop(fault, number)
        if not self.armed:  # A fault found just now also stops the fingers that were stepped before it.
            for finger in self.fingers:
                finger.outputs = [0.0, 0.0]
        self._unreported_s += dt
        if self._greeted and self._silent_s < _STOP_REPORTING_S and (reply or self._unreported_s > _REPORT_EVERY_S):
            self._unreported_s = 0.0
            rows = [(finger.closure,) + finger.waits() for finger in self.fingers]
            fault, faulty = (codec.BLIND, blind[0]) if blind else (self.fault, self._faulty_finger)
            report = codec.pack_report(self._ticket, self.armed, fault, faulty, rows)
            reply += self._frame(codec.REPORT, report)
        return reply

    def _receive(self, frame: "tuple[int, int, bytes] | None") -> bytes:
        if frame is None:
            self._corrupt += 1
            if self._corrupt == CORRUPT_RUN:
                self._stop(codec.CORRUPTION)
            return b""
        kind, sequence, payload = frame
        if kind == codec.HELLO:
            if self.armed:
                self._stop(codec.SILENCE)
            self._greeted = payload == bytes([codec.VERSION])
            self._mark_heard(sequence)
            return self._frame(codec.WELCOME, self._welcome)
        if kind == codec.COMMAND and self._greeted and codec.is_newer(sequence, self._heard):
            self._mark_heard(sequence)
            self._obey(payload)
        return b""

    def _mark_heard(self, sequence: int) -> None:
        self._heard, self._corrupt, self._silent_s = sequence, 0, 0.0

    def _obey(self, payload: bytes) -> None:
        try:
            permit, orders = codec.unpack_command(payload)
        except ValueError:
            permit, orders = 0, []
        if len(orders) != len(self.fingers) or any(
            not low <= high <= 1 or action not in self._actions for low, high, action, _ in orders
        ):
            self._stop(codec.BAD_COMMAND)
            return
        self._orders = orders
        self.armed = permit == self._ticket
        if self.armed:
            self.fault = codec.NO_FAULT

    def _stop(self, fault: int, finger: int = 0) -> None:
        """Disarm the glove, which switches every output off in this tick, and make the old permit useless."""
        if self.armed:
            self.fault, self._faulty_finger = fault, finger
        self.armed = False
        self._ticket = self._ticket % 0xFFFF + 1

    def _frame(self, kind: int, payload: bytes) -> bytes:
        self._sent = (self._sent + 1) & 0xFFFF
        return codec.frame(kind, self._sent, payload)
