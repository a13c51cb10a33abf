"""Notices that the computer has slept, or that the patient has been away."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Literal

_SLEEP = timedelta(seconds=10)
_PRESENT = timedelta(minutes=10)
_AWAY = timedelta(hours=1)  # By then the band has been off, and it may be another day.


class Absence:
    """It goes by the calendar's clock, the only one that runs on in sleep everywhere.

    A clock that is set forward therefore looks like sleep. That loses nothing.
    """

    def __init__(self, clock: Callable[[], datetime]) -> None:
        self._clock = clock
        self._last = clock()
        self._idle = timedelta()

    @property
    def is_present(self) -> bool:
        return self._idle < _PRESENT

    def update(self, active: bool) -> Literal["slept", "away"] | None:
        """Call each frame, saying whether the patient has just done something."""
        now = self._clock()
        gap, self._last = max(now - self._last, timedelta()), now
        self._idle = gap if active else self._idle + gap
        if self._idle >= _AWAY:
            self._idle = timedelta()
            return "away"
        return "slept" if gap >= _SLEEP else None
