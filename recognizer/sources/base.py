"""What every source of samples offers."""

from dataclasses import dataclass
from typing import Literal, Protocol

from recognizer.recording import Samples

SourceKind = Literal["armband", "replay", "simulated"]
SourceState = Literal["stopped", "searching", "connecting", "streaming", "ended"]


@dataclass(frozen=True, slots=True)
class SourceStatus:
    """A snapshot for screens and `doctor`. `problem` is one plain sentence with a remedy, or empty."""

    state: SourceState = "stopped"
    problem: str = ""
    rate_hz: float | None = None
    battery_percent: int | None = None
    address: str | None = None
    firmware: str | None = None
    lost_samples: int = 0
    unknown_packets: int = 0


class Source(Protocol):
    """Gives 8-channel samples at a nominal 200 Hz, each once and in order."""

    @property
    def kind(self) -> SourceKind: ...

    @property
    def status(self) -> SourceStatus:
        """Safe to read from any thread."""
        ...

    def start(self) -> None:
        """Begin, without waiting. A device that is absent or lost is looked for until `stop`."""

    def read(self, timeout: float) -> Samples:
        """All samples since the last call. Waits at most `timeout` seconds for the first; may return none."""
        ...

    def stop(self) -> None:
        """Release the device. Harmless when already stopped."""
