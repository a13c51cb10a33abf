"""Judges the link by when samples arrive: whether they are fresh, and whether enough of them come."""

import time
from collections import deque

from recognizer.recording import RATE

STALE_S = 0.5
"""Samples that were held up for this long are thrown away."""

_SETTLING_S, _WAKING_S = 0.06, 0.5
_FASTEST, _SLACK = 1.5 * RATE, 16  # Anything faster is a backlog. Real armbands have been seen at 1.2 times the rate.
_SLEPT_S = 1.0
_RATE_S, _SHORTEST_RATE_S = 4.0, 1.5
# Each pair: the share of the samples below which the state begins, and that above which it ends.
_WEAK, _LOSSY = (0.65, 0.75), (0.94, 0.97)


class Arrivals:
    def __init__(self) -> None:
        self.weak = False
        """Too much is lost to play."""
        self.lossy = False
        self._lag = _clock_lag()
        self._heard_at: float | None = None
        self._marks = deque[tuple[float, int]]()
        self._total = 0
        self._settling_s = 0.0
        self._steady_since: tuple[float, int] | None = None

    def interrupt(self, settling_s: float = _SETTLING_S) -> None:
        """What comes next may be a backlog, and is not fresh until samples come at their own pace again."""
        self._settling_s, self._steady_since = max(settling_s, self._settling_s), None
        self._marks.clear()

    def are_fresh(self, count: int, now: float) -> bool:
        """Call it for each batch of samples."""
        lag, self._lag = self._lag, _clock_lag()
        gap, self._heard_at = 0.0 if self._heard_at is None else now - self._heard_at, now
        self._total += count
        if self._lag - lag > _SLEPT_S:
            self.interrupt(_WAKING_S)
        elif gap > STALE_S or count > STALE_S * RATE:
            self.interrupt()
        if self._settling_s:
            self._settle(now)
        if not self._settling_s:
            self._measure(now)
        return not self._settling_s

    def _settle(self, now: float) -> None:
        since, total = self._steady_since = self._steady_since or (now, self._total)
        if self._total - total > (now - since) * _FASTEST + _SLACK:
            self._steady_since = now, self._total
        elif now - since >= self._settling_s - 1e-6:
            self._settling_s = 0.0

    def _measure(self, now: float) -> None:
        marks = self._marks
        if not marks or now > marks[-1][0]:
            marks.append((now, self._total))
        while now - marks[0][0] > _RATE_S:
            marks.popleft()
        since, total = marks[0]
        if now - since >= _SHORTEST_RATE_S:
            share = (self._total - total) / (now - since) / RATE
            self.weak = share < _WEAK[self.weak]
            self.lossy = share < _LOSSY[self.lossy] and now - since > _RATE_S - STALE_S


def _clock_lag() -> float:
    """It grows in sleep on Linux and macOS, where the monotonic clock stands still. On Windows sleep is a gap."""
    return time.time() - time.monotonic()
