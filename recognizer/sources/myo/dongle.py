"""The link through the armband's own USB dongle, a BLED112."""

from __future__ import annotations

import errno
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from recognizer.sources.myo import protocol
from recognizer.sources.myo.faults import LinkError, LinkFault
from recognizer.sources.myo.link import TICK, Deadline, NearbyArmband, OnArmband, OnPacket

if TYPE_CHECKING:
    import serial

    from recognizer.sources.myo.guarded_pyomyo import GuardedDongle

if sys.platform == "win32":
    _PORT_ERRORS = (OSError,)
else:
    import termios

    _PORT_ERRORS = (OSError, termios.error)  # pyserial lets the second through when a port is pulled

_USB_ID = (0x2458, 0x0001)
_ADVERTISED_SERVICE = uuid.UUID(protocol.SERVICE).bytes[::-1]
_WRITE_TIMEOUT = 0.5


def dongle_ports() -> list[str]:
    """The serial ports of the Myo dongles that are plugged in. None is opened."""
    from serial.tools import list_ports

    return sorted(port.device for port in list_ports.comports() if (port.vid, port.pid) == _USB_ID)


class DongleLink:
    """The port is open only during an attempt, so a dongle may be pulled and come back under another name."""

    name = "dongle"

    def __init__(self, port: str | None) -> None:
        self._port = port
        self._dongle: GuardedDongle | None = None

    def start_scan(self, on_armband: OnArmband, deadline: Deadline) -> None:
        from recognizer.sources.myo.guarded_pyomyo import GuardedDongle

        def on_scan_result(payload: bytes) -> None:
            if _ADVERTISED_SERVICE in payload[11:]:
                signal = int.from_bytes(payload[:1], signed=True)
                on_armband(NearbyArmband(payload[2:8][::-1].hex(":").upper(), signal))

        self._dongle = GuardedDongle(_open_first([self._port] if self._port else dongle_ports()), deadline)
        with self._using(deadline) as dongle:
            dongle.clear()
            dongle.on_scan_result = on_scan_result
            dongle.discover()

    def stop_scan(self, deadline: Deadline) -> None:
        with self._using(deadline) as dongle:
            dongle.end_scan()

    def connect(self, address: str, on_packet: OnPacket, deadline: Deadline) -> None:
        with self._using(deadline) as dongle:
            dongle.start_streaming(bytes.fromhex(address.replace(":", ""))[::-1], on_packet)

    def read(self, characteristic: protocol.Characteristic, deadline: Deadline) -> bytes:
        with self._using(deadline) as dongle:
            return bytes(dongle.read_attr(_connection(dongle), characteristic.handle).payload[5:])

    def command(self, command: bytes, deadline: Deadline) -> None:
        with self._using(deadline) as dongle:
            dongle.write_attr(_connection(dongle), protocol.COMMAND.handle, command)

    def listen(self) -> None:
        with self._using(None) as dongle:
            dongle.listen()

    def disconnect(self, deadline: Deadline) -> None:
        try:
            with self._using(deadline) as dongle:
                if dongle.connection is None:
                    dongle.clear()  # also calls off a connection that is still being tried
                else:
                    dongle.disconnect(dongle.connection)
        finally:
            self.close()

    def close(self) -> None:
        dongle, self._dongle = self._dongle, None
        if dongle:
            # Closing would wait for unsent bytes to reach a dongle that has hung.
            with suppress(*_PORT_ERRORS):
                if dongle.ser.out_waiting:
                    dongle.ser.reset_output_buffer()
            with suppress(OSError):
                dongle.ser.close()

    @contextmanager
    def _using(self, deadline: Deadline | None) -> Iterator[GuardedDongle]:
        import serial

        if self._dongle is None:
            raise LinkError(LinkFault.NO_DONGLE)
        if deadline:
            self._dongle.deadline = deadline
        try:
            yield self._dongle
        except serial.SerialTimeoutException as error:
            raise LinkError(LinkFault.DONGLE_SILENT) from error
        except OSError as error:
            raise LinkError(LinkFault.NO_DONGLE) from error


def _connection(dongle: GuardedDongle) -> int:
    if dongle.connection is None:
        raise LinkError(LinkFault.LOST)
    return dongle.connection


def _open_first(ports: list[str]) -> serial.Serial:
    import serial

    failure = None
    for port in ports:
        try:
            return serial.Serial(port, 9600, dsrdtr=True, timeout=TICK, write_timeout=_WRITE_TIMEOUT, exclusive=True)
        except _PORT_ERRORS as error:
            failure = error if isinstance(error, OSError) else OSError(errno.ENODEV, str(error))
    raise LinkError(_why_not_opened(failure) if failure else LinkFault.NO_DONGLE) from failure


def _why_not_opened(error: OSError) -> LinkFault:
    if error.errno in (errno.EACCES, errno.EPERM):
        return LinkFault.DONGLE_FORBIDDEN
    # On Windows pyserial gives no number, only the name of the error, and "access denied" there means "in use".
    if error.errno in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return LinkFault.DONGLE_BUSY
    if error.errno in (errno.ENOENT, errno.ENODEV, errno.ENXIO) or "FileNotFoundError" in str(error):
        return LinkFault.NO_DONGLE
    return LinkFault.DONGLE_SILENT
