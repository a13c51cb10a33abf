"""What the supervisor asks of a link to the armband, and how long it waits."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from recognizer.sources.myo.faults import LinkError, LinkFault
from recognizer.sources.myo.protocol import Characteristic

TICK = 0.02
"""The longest that any wait goes, in seconds, without looking at its deadline."""


@dataclass(frozen=True, slots=True)
class Deadlines:
    """Seconds allowed for each step."""

    scan: float = 2.0  # listening for armbands
    connect: float = 15.0  # connecting and subscribing
    command: float = 4.0  # one request to the adapter or the armband
    silence: float = 2.0  # without EMG, before connecting afresh
    release: float = 0.5  # each step of letting go
    retry: float = 1.0  # the pause between attempts


@dataclass(frozen=True, slots=True)
class NearbyArmband:
    """An armband heard in a scan. The higher `signal_dbm`, the nearer it probably is."""

    address: str
    signal_dbm: int


class Interrupted(Exception):
    """The user stopped, or chose another armband."""


class Deadline:
    """The end of one wait, and the problem to report if it is missed."""

    def __init__(self, seconds: float, problem: LinkFault, interrupted: Callable[[], bool] = lambda: False) -> None:
        self._end = time.monotonic() + seconds
        self._interrupted = interrupted
        self.problem = problem

    def passed(self) -> bool:
        if self._interrupted():
            raise Interrupted
        return time.monotonic() >= self._end

    def check(self) -> None:
        if self.passed():
            raise LinkError(self.problem)


OnArmband = Callable[[NearbyArmband], None]
OnPacket = Callable[[int, bytes], None]
"""Takes a characteristic's handle and its data."""


class ArmbandLink(Protocol):
    """Carries bytes. One thread makes all calls; callbacks may come from another. Failures are `LinkError`s."""

    name: str

    def start_scan(self, on_armband: OnArmband, deadline: Deadline) -> None:
        """Begin an attempt: take hold of the adapter and listen for armbands."""

    def stop_scan(self, deadline: Deadline) -> None: ...

    def connect(self, address: str, on_packet: OnPacket, deadline: Deadline) -> None:
        """Connect to an armband of the last scan, and subscribe to EMG, motion and battery."""

    def read(self, characteristic: Characteristic, deadline: Deadline) -> bytes:
        """The value, or no bytes if the armband does not offer it."""

    def command(self, command: bytes, deadline: Deadline) -> None: ...

    def listen(self) -> None:
        """Let callbacks run for up to one `TICK`. Fails if the connection has dropped."""

    def disconnect(self, deadline: Deadline) -> None:
        """End the attempt, however far it came."""

    def close(self) -> None:
        """Free whatever is kept between attempts."""
