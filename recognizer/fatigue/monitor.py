"""Follows fatigue through a sitting."""

from collections import defaultdict
from typing import Literal

import numpy as np

from recognizer.fatigue.features import FatigueFeatures, average, change_from_fresh, extract_features
from recognizer.fatigue.network import FatigueNetwork, shipped_network
from recognizer.fatigue.windows import WindowCollector
from recognizer.recording import Samples

FatigueLevel = Literal["fresh", "tiring", "tired"]

FRESH_WINDOWS = 8
"""A gesture's first windows, 5.9 s of active signal, are its fresh state."""

# Each new window has this weight in the probabilities, which smooths them over about 6 s of holding.
_SMOOTHING = 0.12
# A level begins at the first score and ends below the second. The gap keeps the level from flickering.
_TIRING_FROM, _TIRING_UNTIL = 0.4, 0.3
_TIRED_FROM, _TIRED_UNTIL = 0.6, 0.45
_FRESH_PROBABILITIES = (1.0, 0.0, 0.0)


class FatigueMonitor:
    """Estimates whether the arm is fresh, tiring or tired. Use it from one thread.

    Make one for each sitting, and a new one when the armband is put on again. Only holds are measured, so the estimate
    stands still while the arm rests.
    """

    def __init__(self, network: FatigueNetwork | None = None) -> None:
        self._network = network or shipped_network()
        self._collector = WindowCollector()
        self._first_windows: defaultdict[str, list[FatigueFeatures]] = defaultdict(list)
        self._fresh: dict[str, FatigueFeatures] = {}
        self._smoothed = np.array(_FRESH_PROBABILITIES)
        self._level: FatigueLevel = "fresh"

    @property
    def ready(self) -> bool:
        """Whether the fresh state of at least one gesture is known. Until then the arm reads as fresh."""
        return bool(self._fresh)

    @property
    def probabilities(self) -> tuple[float, float, float]:
        """The smoothed probabilities that the arm is fresh, tiring and tired."""
        fresh, tiring, tired = self._smoothed.tolist()
        return fresh, tiring, tired

    @property
    def score(self) -> float:
        """Fatigue as one number, from 0 (fresh) through 0.5 (tiring) to 1 (tired)."""
        _, tiring, tired = self.probabilities
        return min(1.0, tiring / 2 + tired)

    @property
    def level(self) -> FatigueLevel:
        return self._level

    def feed(self, samples: Samples, gesture: str) -> None:
        """Take any number of samples, with the command that was in force, rest included."""
        for window in self._collector.feed(samples, gesture):
            if gesture in self._fresh:
                self._update_level(extract_features(window), self._fresh[gesture])
            elif self._level == "fresh":
                # A fresh state that was learnt from a tired arm would hide its fatigue from then on.
                self._learn_fresh_state(extract_features(window), gesture)

    def rested(self) -> None:
        """Reset the estimate after a rest break. Each gesture's fresh state is kept."""
        self._collector.forget()
        self._smoothed, self._level = np.array(_FRESH_PROBABILITIES), "fresh"

    def _learn_fresh_state(self, features: FatigueFeatures, gesture: str) -> None:
        self._first_windows[gesture].append(features)
        if len(self._first_windows[gesture]) == FRESH_WINDOWS:
            self._fresh[gesture] = average(self._first_windows.pop(gesture))

    def _update_level(self, now: FatigueFeatures, fresh: FatigueFeatures) -> None:
        self._smoothed += _SMOOTHING * (self._network.probabilities(change_from_fresh(now, fresh)) - self._smoothed)
        if self.score >= (_TIRED_UNTIL if self._level == "tired" else _TIRED_FROM):
            self._level = "tired"
        elif self.score >= (_TIRING_FROM if self._level == "fresh" else _TIRING_UNTIL):
            self._level = "tiring"
        else:
            self._level = "fresh"
