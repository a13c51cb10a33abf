"""Tracks the gesture that the patient intends, and whether the armband can still be trusted to tell it."""

import math
from collections.abc import Iterable

from myosphere_core.gestures import REST, GestureEvent

# The glove stops after 200 ms of silence. The microsecond keeps rounding from delaying that by a tick.
SILENCE_S = 0.2 - 1e-6


class Intent:
    """`held` is the gesture that the armband reports, and `gesture` is the one that the glove may act on.

    A gesture that was already held at a resume or after a silence counts as rest, so that it cannot start the glove by
    surprise.
    """

    def __init__(self) -> None:
        self.held = REST
        self._heard_at = -math.inf
        self._ignoring = False

    @property
    def gesture(self) -> str:
        return REST if self._ignoring else self.held

    def has_signal(self, now: float) -> bool:
        return now - self._heard_at < SILENCE_S

    def ignore_what_is_held(self) -> None:
        self._ignoring = True

    def hear(self, events: Iterable[GestureEvent], now: float) -> bool:
        """Take in the new events, and return whether the signal was unbroken up to now."""
        unbroken = True
        for event in events:
            if not event.confidence > 0:
                unbroken, self._heard_at = False, -math.inf
                continue
            # The first gesture after a silence may have been held all along.
            if event.gesture != self.held and self.has_signal(now):
                self._ignoring = False
            self.held, self._heard_at = event.gesture, now
        if not self.has_signal(now):
            self.held, self._ignoring = REST, True
        return unbroken and self.has_signal(now)
