"""Carries bytes to and from a glove over a serial port."""

from typing import Protocol

import serial
from serial.tools import list_ports

from myosphere_core.errors import UserError

# These are the USB vendor and product numbers of a Raspberry Pi Pico that runs MicroPython.
_MICROPYTHON_ON_PICO = (0x2E8A, 0x0005)


class Transport(Protocol):
    """A two-way stream of bytes. `read` and `write` raise OSError once the device is unplugged."""

    def read(self) -> bytes:
        """Return whatever has arrived, without waiting."""

    def write(self, data: bytes, /) -> None: ...

    def close(self) -> None: ...


class SerialTransport:
    def __init__(self, port: str, device: str = "glove", baud: int = 115200, write_timeout_s: float = 0.05) -> None:
        try:
            self._serial = serial.Serial(port, baud, timeout=0, write_timeout=write_timeout_s, exclusive=True)
        except Exception as error:  # pyserial lets termios's own error through, and that is no OSError.
            raise UserError(
                f"Cannot open the {device} at {port}. Plug it in, close other programs that use it, "
                "and on Linux join the dialout group."
            ) from error

    def read(self) -> bytes:
        return self._serial.read(65536)

    def write(self, data: bytes, /) -> None:
        self._serial.write(data)

    def close(self) -> None:
        self._serial.close()


def glove_ports() -> list[str]:
    """Return the ports that have the kind of board that a glove uses. Only the handshake tells whether it is one."""
    return sorted(port.device for port in list_ports.comports() if (port.vid, port.pid) == _MICROPYTHON_ON_PICO)
