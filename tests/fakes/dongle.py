"""A BLED112 dongle that speaks BGAPI on a real pseudo-terminal."""

import os
import select
import struct
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from tests.fakes.peripheral import CLASSIFIER, FakeMyo

MYO_ADVERTISEMENT = bytes.fromhex("020106 1106 4248124a7f2c4847b9de04a9010006d5")
WRONG_STATE, NOT_CONNECTED, NOT_PERMITTED, TIMED_OUT, ENDED_BY_HOST = 0x0181, 0x0186, 0x0403, 0x0208, 0x0216
# `send` waits while this many bytes have not been taken by the driver.
_BACKLOG = 4096


def frame(frame_type, group, number, payload):
    return bytes([frame_type, len(payload), group, number]) + payload


def value_event(connection, handle, data, kind=1):
    return frame(0x80, 4, 5, struct.pack("<BHBB", connection, handle, kind, len(data)) + data)


def _wire_address(address):
    return bytes.fromhex(address.replace(":", ""))[::-1]


class FakeDongle:
    """A dongle with fake armbands in range. Give `port` to the driver and call `send`.

    Faults of an armband itself, such as silence, are set on its `FakeMyo`.
    """

    def __init__(self, *armbands):
        self.armbands = list(armbands) or [FakeMyo()]
        self.armband = self.armbands[0]
        self.hung = False  # A hung dongle ignores commands.
        self.busy = False  # A busy dongle is scanning or trying to connect.
        self._connections = {}
        self._outgoing = bytearray()
        self._outgoing_lock = threading.Lock()
        self._thread = None

    def __enter__(self):
        if sys.platform == "win32":
            pytest.skip("Windows has no pseudo-terminals")
        self._folder = tempfile.TemporaryDirectory()
        # The port is a symbolic link, so that a driver that retries after `unplug` cannot open another terminal that
        # has been given the same number.
        self.port = str(Path(self._folder.name) / "dongle")
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()
        self._folder.cleanup()

    def send(self, samples):
        """Stream an (n, 8) array from the first armband, as fast as the host takes it. Waits until EMG is on."""
        self.armband.send(samples, ready=lambda: len(self._outgoing) < _BACKLOG)

    def garbage(self, data):
        self._emit(data)

    def disconnect(self):
        """Drop the radio link, and tell the host."""
        for connection in list(self._connections):
            self._end(connection, TIMED_OUT)

    def leave_connected(self, connection=1):
        """Leave the armband connected, as a program that crashed would."""
        self._attach(connection, self.armband)

    def plug(self):
        import tty

        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        Path(self.port).symlink_to(os.ttyname(self._slave))
        self._plugged = True
        self._thread = threading.Thread(target=self._serve, name="fake-dongle", daemon=True)
        self._thread.start()

    def unplug(self):
        if self._thread:
            Path(self.port).unlink()
            self._plugged = False
            self._thread.join()
            self._thread, self.busy = None, False
            self.disconnect()
            self._outgoing.clear()
            os.close(self._master)
            os.close(self._slave)

    def _emit(self, data=b""):
        with self._outgoing_lock, suppress(BlockingIOError):
            self._outgoing += data
            if self._outgoing and self._plugged:
                del self._outgoing[: os.write(self._master, self._outgoing)]

    def _serve(self):
        incoming = b""
        while self._plugged:
            if select.select([self._master], [self._master] if self._outgoing else [], [], 0.01)[0]:
                incoming += os.read(self._master, 4096)
            while len(incoming) >= 4 and len(incoming) >= (size := 4 + incoming[1]):
                command, incoming = incoming[:size], incoming[size:]
                if not self.hung:
                    self._obey(command[2], command[3], command[4:])
            self._emit()

    def _obey(self, group, number, payload):
        def respond(layout, *values):
            self._emit(frame(0x00, group, number, struct.pack(layout, *values)))

        match group, number:
            case 6, 4:
                respond("<H", 0 if self.busy else WRONG_STATE)
                self.busy = False
            case 6, 2 | 3 if self.busy:
                respond("<H" if number == 2 else "<Hx", WRONG_STATE)
            case 6, 2:
                respond("<H", 0)
                self._scan()
            case 6, 3:
                connection = min({0, 1, 2} - set(self._connections))
                respond("<HB", 0, connection)
                self._connect(connection, payload[:6])
            case (3, 0) | (4, 4 | 5) if payload[0] not in self._connections:
                respond("<BH", payload[0], NOT_CONNECTED)
            case 3, 0:
                if myo := self._connections.get(payload[0]):
                    myo.disconnect()  # This comes first, so that no sample follows the response.
                respond("<BH", payload[0], 0)
                self._end(payload[0], ENDED_BY_HOST)
            case 4, 4 | 5:
                respond("<BH", payload[0], 0)
                self._access(*struct.unpack_from("<BH", payload), payload[4:] if number == 5 else None)

    def _scan(self):
        self.busy = True
        heard = [("11:22:33:44:55:66", -20, bytes.fromhex("020106 03030d18"))]  # This is a heart-rate strap.
        heard += [(myo.address, myo.signal_dbm, MYO_ADVERTISEMENT) for myo in self.armbands if myo.advertising]
        for address, signal, data in heard:
            head = struct.pack("<bB6sBBB", signal, 0, _wire_address(address), 0, 0xFF, len(data))
            self._emit(frame(0x80, 6, 0, head + data))

    def _connect(self, connection, address):
        self.busy = True
        for myo in self.armbands:
            if _wire_address(myo.address) == address and myo.advertising and myo.connectable:
                self.busy = False
                self._attach(connection, myo)
                self._emit(frame(0x80, 3, 0, struct.pack("<BB6sBHHHB", connection, 5, address, 0, 6, 64, 0, 0xFF)))

    def _attach(self, connection, myo):
        self._connections[connection] = myo
        myo.connect(lambda handle, data: self._emit(value_event(connection, handle, data, 1 + (handle == CLASSIFIER))))

    def _access(self, connection, handle, written):
        if not (myo := self._connections.get(connection)):
            return
        if written is None and (value := myo.read(handle)) is not None:
            self._emit(value_event(connection, handle, value, kind=0))
        else:
            result = 0 if written is not None and myo.write(handle, written) else NOT_PERMITTED
            self._emit(frame(0x80, 4, 1, struct.pack("<BHH", connection, result, handle)))

    def _end(self, connection, reason):
        if myo := self._connections.pop(connection, None):
            myo.disconnect()
            self._emit(frame(0x80, 3, 4, struct.pack("<BH", connection, reason)))
