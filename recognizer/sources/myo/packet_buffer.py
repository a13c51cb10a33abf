"""Decodes the armband's packets, and keeps the samples until they are read."""

import threading
import time
from collections import deque
from collections.abc import Callable

import numpy as np

from recognizer.recording import CHANNELS, RATE, Samples
from recognizer.sources.myo import protocol
from recognizer.sources.myo.protocol import SAMPLES_PER_PACKET

# Only ten minutes of signal are kept, so that the memory cannot fill up when nobody reads.
MAX_PACKETS = int(600 * RATE) // SAMPLES_PER_PACKET
# The sample rate is measured over this much time.
RATE_WINDOW_S = 2.0
# The four EMG characteristics send in turn. This gives each handle's place in the order.
_TURNS = {characteristic.handle: turn for turn, characteristic in enumerate(protocol.EMG)}


class PacketBuffer:
    """Holds the unread samples and the newest readings. One thread may fill it while others read."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._arrived = threading.Condition()
        self._packets: deque[bytes] = deque(maxlen=MAX_PACKETS)
        self._arrivals: deque[float] = deque()
        self._first_arrival: float | None = None
        self._turn: int | None = None
        self.emg_packets = 0  # This count starts again with each connection.
        self.lost_samples = self.unknown_packets = 0
        self.battery_percent: int | None = None
        self.orientation: protocol.Quaternion | None = None

    def receive(self, handle: int, data: bytes) -> None:
        """Take one packet from the link. A packet that makes no sense is counted and skipped."""
        if handle in _TURNS and len(data) == protocol.EMG_PACKET_BYTES:
            self._receive_emg(_TURNS[handle], data)
        elif handle == protocol.IMU.handle and (orientation := protocol.orientation(data)):
            self.orientation = orientation
        elif handle == protocol.BATTERY.handle and (percent := protocol.battery_percent(data)) is not None:
            self.battery_percent = percent
        else:
            self.unknown_packets += 1

    def _receive_emg(self, turn: int, data: bytes) -> None:
        with self._arrived:
            # Packets carry no counter: a characteristic that misses its turn is the only sign of a loss.
            missed = 0 if self._turn is None else (turn - self._turn - 1) % len(_TURNS)
            pushed_out = len(self._packets) == MAX_PACKETS
            self.lost_samples += (missed + pushed_out) * SAMPLES_PER_PACKET
            self._turn = turn
            self._packets.append(data)
            self.emg_packets += 1
            now = self._clock()
            if self._first_arrival is None:
                self._first_arrival = now
            self._arrivals.append(now)
            self._drop_arrivals_until(now - RATE_WINDOW_S)
            self._arrived.notify_all()

    def read(self, timeout: float) -> Samples:
        with self._arrived:
            self._arrived.wait_for(lambda: self._packets, timeout)
            data = b"".join(self._packets)
            self._packets.clear()
        return np.frombuffer(data, np.int8).reshape(-1, CHANNELS).astype(np.float32)

    @property
    def rate_hz(self) -> float | None:
        """Samples that really arrived per second, or None while there has been too little time to tell."""
        with self._arrived:
            now = self._clock()
            if self._first_arrival is None or now - self._first_arrival < RATE_WINDOW_S / 2:
                return None
            since = max(self._first_arrival, now - RATE_WINDOW_S)
            self._drop_arrivals_until(since)
            return len(self._arrivals) * SAMPLES_PER_PACKET / (now - since)

    def _drop_arrivals_until(self, moment: float) -> None:
        while self._arrivals and self._arrivals[0] <= moment:
            self._arrivals.popleft()

    def end_connection(self) -> None:
        """Forget what was true of the last connection only. Unread samples and the counts of faults stay."""
        with self._arrived:
            self._turn = self._first_arrival = self.orientation = self.battery_percent = None
            self.emg_packets = 0
            self._arrivals.clear()
