"""Notices that the computer has slept, or that the patient has been away."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Literal

_SLEEP = timedelta(seconds=10)  # A gap this long between two frames means that the computer slept.
_PRESENT = timedelta(minutes=10)  # The patient counts as present for this long after the last activity.
_AWAY = timedelta(hours=1)  # After this long, the armband has probably been taken off, and it may be another day.


class AbsenceDetector:
    """Tells from the time between frames, and since the last activity, whether play was broken off.

    It uses the wall clock, which is the only one that keeps running during sleep on every system. A clock that is set
    forward therefore looks like sleep, but no data is lost by that.
    """

    def __init__(self, clock: Callable[[], datetime]) -> None:
        self._clock = clock
        self._last = clock()
        self._idle = timedelta()

    @property
    def is_present(self) -> bool:
        return self._idle < _PRESENT

    def update(self, active: bool) -> Literal["slept", "away"] | None:
        """Call this in every frame. `active` says whether the patient has just done something."""
        now = self._clock()
        gap, self._last = max(now - self._last, timedelta()), now
        self._idle = gap if active else self._idle + gap
        if self._idle >= _AWAY:
            self._idle = timedelta()
            return "away"
        return "slept" if gap >= _SLEEP else None
