"""Accuracy, sensitivity and specificity, all from one confusion matrix."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from myosphere_core.arrays import Floats, Ints


@dataclass(frozen=True)
class Scores:
    """A confusion matrix over the classes in `names`, and the figures that follow from it."""

    names: tuple[str, ...]
    confusion: Ints
    """Counts of windows: a row for each cue, a column for each answer."""

    @staticmethod
    def count(names: tuple[str, ...], cued: Ints, answered: Ints) -> "Scores":
        """Count the windows. `cued` and `answered` hold each window's class as an index into `names`."""
        return Scores(
            names, np.bincount(cued * len(names) + answered, minlength=len(names) ** 2).reshape(-1, len(names))
        )

    @staticmethod
    def pooled(parts: Iterable["Scores"]) -> "Scores":
        """Add up confusion matrices, whose classes may differ."""
        parts = list(parts)
        names = tuple(dict.fromkeys(name for part in parts for name in part.names))
        confusion = np.zeros((len(names), len(names)), np.int64)
        for part in parts:
            places = [names.index(name) for name in part.names]
            confusion[np.ix_(places, places)] += part.confusion
        return Scores(names, confusion)

    @property
    def accuracy(self) -> float:
        return float(self.confusion.trace() / self.confusion.sum())

    @property
    def sensitivity(self) -> dict[str, float | None]:
        """For each gesture, the share of its windows that were recognised. It is None if the gesture was never cued."""
        return self._shares(self.confusion.diagonal(), self.confusion.sum(axis=1))

    @property
    def specificity(self) -> dict[str, float | None]:
        """For each gesture, the share of all other windows that were not mistaken for it."""
        others = self.confusion.sum() - self.confusion.sum(axis=1)
        return self._shares(others - (self.confusion.sum(axis=0) - self.confusion.diagonal()), others)

    def _shares(self, parts: Ints, wholes: Ints) -> dict[str, float | None]:
        return {name: float(p / w) if w else None for name, p, w in zip(self.names, parts, wholes, strict=True)}


@dataclass
class Evaluation:
    """One model's results under one protocol."""

    model: str
    protocol: str
    window_ms: float = 0.0
    """The length of signal that the model sees at once."""
    parts: dict[str, Scores] = field(default_factory=dict)
    """The scores of each person, sitting or file."""
    notes: list[str] = field(default_factory=list)
    embeddings: list[tuple[Floats, NDArray[np.str_]]] = field(default_factory=list)
    """For a network, the last GRU's output for some windows of each part, and the cues of those windows."""

    @property
    def accuracy(self) -> float:
        """The mean of the parts' accuracies, so that each part counts the same."""
        return float(np.mean([part.accuracy for part in self.parts.values()]))

    @property
    def pooled(self) -> Scores:
        return Scores.pooled(self.parts.values())

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
