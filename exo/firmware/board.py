"""The pins and the main loop for a Raspberry Pi Pico. Its three analogue inputs are too few without a multiplexer."""

import os
import select
import sys

import machine
import micropython
import utime

from .device import TICK_S, Device

# Finger n is driven by pins 2n and 2n + 1: flexor and extensor, or the bridge's closing and opening inputs.
_CLUTCH_PINS = (8, 9, 10, 11)
_POWER_PIN = 15
_MULTIPLEXER_PINS = (16, 17, 18)
_LINEAR_JUMPER_PIN = 22
_SENSOR_PIN = 26
# The board restarts, which switches every output off, if its loop hangs for this long.
_WATCHDOG_MS = 150
_MOST_BYTES_A_TICK = 256


class Board:
    """Connects a `Device` to the pins and the USB port. A jumper tells which kind of glove the board is in."""

    def __init__(self) -> None:
        pin = machine.Pin
        self._power = pin(_POWER_PIN, pin.OUT, value=0)
        self._is_soft = bool(pin(_LINEAR_JUMPER_PIN, pin.IN, pin.PULL_UP).value())
        self._drives = [machine.PWM(pin(number)) for number in range(11 if self._is_soft else 8)]
        for drive in self._drives:
            drive.freq(2000)
            drive.duty_u16(0)
        self._clutches = [] if self._is_soft else [pin(number, pin.OUT, value=0) for number in _CLUTCH_PINS]
        self._address = [pin(number, pin.OUT) for number in _MULTIPLEXER_PINS]
        self._sensor = machine.ADC(_SENSOR_PIN)
        self._input = select.poll()
        self._input.register(sys.stdin, select.POLLIN)
        # After a restart, an old permit must not fit, and nobody knows how hot the wires are.
        ticket = int.from_bytes(os.urandom(2), "little") or 1
        self.device = Device("soft" if self._is_soft else "linear", ticket, maybe_hot=True)

    def tick(self, dt: float) -> None:
        """Read the port and the sensors, step the device, and set the outputs."""
        received = b""
        while len(received) < _MOST_BYTES_A_TICK and self._input.poll(0):
            received += sys.stdin.buffer.read(1)
        readings: list[tuple[float, ...]] = [
            (self._read(number),) if self._is_soft else (self._read(number), self._read(number + 4))
            for number in range(len(self.device.fingers))
        ]
        reply = self.device.tick(received, readings, dt)
        duties: list[float] = []
        for finger in self.device.fingers:
            motor = finger.outputs[0]
            duties += finger.outputs if self._is_soft else [max(0.0, motor), max(0.0, -motor)]
        for drive, duty in zip(self._drives, duties):
            drive.duty_u16(int(duty * 65535))
        for clutch, finger in zip(self._clutches, self.device.fingers):
            clutch.value(int(finger.outputs[1]))
        self._power.value(self.device.armed)
        sys.stdout.buffer.write(reply)

    def cut_power(self) -> None:
        self._power.value(0)

    def _read(self, channel: int) -> float:
        """Return the mean of four readings of a multiplexer channel, from 0 to 1."""
        for bit, pin in enumerate(self._address):
            pin.value(channel >> bit & 1)
        utime.sleep_us(20)
        return float(sum(self._sensor.read_u16() for _ in range(4)) / (4 * 65535))


def run() -> None:
    """Run the glove for ever, and cut the actuators' power if anything fails."""
    board = Board()
    micropython.kbd_intr(-1)  # A garbled byte must not count as Ctrl-C.
    watchdog = machine.WDT(timeout=_WATCHDOG_MS)
    last = utime.ticks_us()
    try:
        while True:
            utime.sleep_us(max(0, int(TICK_S * 1e6) - utime.ticks_diff(utime.ticks_us(), last)))
            now = utime.ticks_us()
            board.tick(utime.ticks_diff(now, last) / 1e6)
            last = now
            watchdog.feed()
    finally:
        board.cut_power()
