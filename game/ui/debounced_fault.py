"""Keeps a fault on screen for a moment after it ends, so that a signal that comes and goes causes no flicker."""

from recognizer.live.faults import Fault

# A link that sends in bursts looks good for 0.2 s after each burst, so a fault is kept for longer than that.
_KEPT_S = 0.5


class DebouncedFault:
    """Holds the fault to show, which is the present one or one that has only just ended."""

    def __init__(self) -> None:
        self.fault: Fault | None = None
        self._left_s = 0.0

    def update(self, fault: Fault | None, dt: float) -> Fault | None:
        self._left_s = _KEPT_S if fault else self._left_s - dt
        self.fault = fault or (self.fault if self._left_s > 0 else None)
        return self.fault
