"""Keeps a link that comes and goes from making the screen flicker."""

from recognizer.live.faults import Fault

_LINGERS_S = 0.5  # A link that sends in bursts looks good for 0.2 s after each.


class LingeringFault:
    """The fault to show: the present one, or one that has only just ended."""

    def __init__(self) -> None:
        self.fault: Fault | None = None
        self._left_s = 0.0

    def update(self, fault: Fault | None, dt: float) -> Fault | None:
        self._left_s = _LINGERS_S if fault else self._left_s - dt
        self.fault = fault or (self.fault if self._left_s > 0 else None)
        return self.fault
