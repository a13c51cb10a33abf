"""Follows fatigue through a sitting."""

from collections import defaultdict
from typing import Literal

import numpy as np

from recognizer.fatigue.features import Features, average, change, describe
from recognizer.fatigue.network import FatigueNetwork, shipped_network
from recognizer.fatigue.windows import Gatherer
from recognizer.recording import Samples

Level = Literal["fresh", "tiring", "tired"]

FRESH_WINDOWS = 8
"""A gesture's first windows, 5.9 s of active signal, are its fresh state."""

_SMOOTHING = 0.12
_TIRING_FROM, _TIRING_UNTIL = 0.4, 0.3
_TIRED_FROM, _TIRED_UNTIL = 0.6, 0.45
_FRESH = (1.0, 0.0, 0.0)


class FatigueMonitor:
    """Make one for each sitting, and a new one when the band is put on again. Use it from one thread.

    Only holds are evidence, so the estimate stands still while the arm rests.
    """

    def __init__(self, network: FatigueNetwork | None = None) -> None:
        self._network = network or shipped_network()
        self._gatherer = Gatherer()
        self._first: defaultdict[str, list[Features]] = defaultdict(list)
        self._fresh: dict[str, Features] = {}
        self._smoothed = np.array(_FRESH)
        self._level: Level = "fresh"

    @property
    def ready(self) -> bool:
        """Whether the fresh state of at least one gesture is known. Until then the arm reads as fresh."""
        return bool(self._fresh)

    @property
    def probabilities(self) -> tuple[float, float, float]:
        """Of fresh, tiring and tired, smoothed."""
        fresh, tiring, tired = self._smoothed.tolist()
        return fresh, tiring, tired

    @property
    def score(self) -> float:
        """From 0 (fresh) through 0.5 (tiring) to 1 (tired)."""
        _, tiring, tired = self.probabilities
        return min(1.0, tiring / 2 + tired)

    @property
    def level(self) -> Level:
        return self._level

    def feed(self, samples: Samples, gesture: str) -> None:
        """Take any number of samples, with the command that was in force, rest included."""
        for window in self._gatherer.feed(samples, gesture):
            if gesture in self._fresh:
                self._judge(describe(window), self._fresh[gesture])
            elif self._level == "fresh":  # A gesture first made by a tired arm would vouch for it ever after.
                self._learn(describe(window), gesture)

    def rested(self) -> None:
        """After a rest: forget the recent evidence, and keep the fresh state."""
        self._gatherer.forget()
        self._smoothed, self._level = np.array(_FRESH), "fresh"

    def _learn(self, features: Features, gesture: str) -> None:
        self._first[gesture].append(features)
        if len(self._first[gesture]) == FRESH_WINDOWS:
            self._fresh[gesture] = average(self._first.pop(gesture))

    def _judge(self, now: Features, fresh: Features) -> None:
        self._smoothed += _SMOOTHING * (self._network.probabilities(change(now, fresh)) - self._smoothed)
        if self.score >= (_TIRED_UNTIL if self._level == "tired" else _TIRED_FROM):
            self._level = "tired"
        elif self.score >= (_TIRING_FROM if self._level == "fresh" else _TIRING_UNTIL):
            self._level = "tiring"
        else:
            self._level = "fresh"
