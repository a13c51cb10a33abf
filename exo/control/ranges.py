"""Measures each finger's range of motion, and proposes limits from it."""

import math
import statistics
from collections import deque
from collections.abc import Mapping

from myosphere_core.glove import Range

# A range uses the median of this many readings, so that a spike never widens a patient's limits.
_SMOOTHING = 5
# Proposed limits lie this far inside the range, in closure.
_MARGIN = 0.02
# A finger whose range is narrower than this gets no limits.
_LEAST_SPAN = 0.1


class RangeMeter:
    """Keeps the least and the most closure of each finger in `ranges`."""

    def __init__(self) -> None:
        self.ranges: dict[str, Range] = {}
        self._recent: dict[str, deque[float]] = {}

    def observe(self, closures: Mapping[str, float]) -> None:
        for finger, closure in closures.items():
            recent = self._recent.setdefault(finger, deque(maxlen=_SMOOTHING))
            recent.append(min(max(closure, 0.0), 1.0))
            if len(recent) == _SMOOTHING:
                steady = statistics.median(recent)
                low, high = self.ranges.get(finger, (steady, steady))
                self.ranges[finger] = min(low, steady), max(high, steady)


def limits_within(ranges: Mapping[str, Range]) -> dict[str, Range]:
    """Return limits a little inside each range, in whole percent. A finger that hardly moved gets none."""
    return {
        finger: (math.ceil((low + _MARGIN) * 100) / 100, math.floor((high - _MARGIN) * 100) / 100)
        for finger, (low, high) in ranges.items()
        if high - low >= _LEAST_SPAN
    }
