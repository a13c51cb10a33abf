"""Personal evidence: how much the newest signal resembles each of this person's gestures."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from myosphere_core.arrays import Floats
from recognizer.models.discriminant import Discriminant, DistanceScorer
from recognizer.models.examples import Examples, class_of_states
from recognizer.models.features import LONGEST, STEP, WINDOWS, describe
from recognizer.models.pooling import patterns_of, pooled_features, turned_to_match
from recognizer.recording import CHANNELS, RATE

INPUTS = 16 * len(WINDOWS) + 4
"""Numbers that the network gets for each gesture and step."""

_TEMPERATURE = 2.0  # Overlapping windows make an LDA too sure of itself.


@dataclass(frozen=True)
class Evidence:
    """Class 0 is rest."""

    vote: Floats
    """Shape (steps, classes): probabilities from the LDAs and the neighbours together."""
    strength: Floats
    """Shape (steps, gestures): 1 at the effort of the calibration."""
    activity: Floats
    """Shape (steps,): amplitude above rest in any muscles, as a share of the weakest gesture's."""
    misfit: Floats
    """Shape (steps,): how far the newest 260 ms are from every steady class."""
    inputs: NDArray[np.float32]
    """Shape (steps, gestures, INPUTS). Nothing in it says which muscles a gesture uses."""


@dataclass(frozen=True)
class EvidenceModel:
    discriminants: tuple[Discriminant, ...]
    quiet: Floats
    patterns: Floats
    """Each gesture's usual amplitude above `quiet`, per channel."""
    traits: Floats
    """For each gesture: how loud it is, how far from rest, how far from its nearest rival, and how brief."""

    @staticmethod
    def fit(today: Examples, earlier: Sequence[Examples] = ()) -> "EvidenceModel":
        turned = [turned_to_match(examples, today) for examples in earlier]
        discriminants = tuple(Discriminant.fit(pooled_features(today, turned, length)) for length in WINDOWS)
        days = [today, *(examples for examples, _ in turned)]
        levels, seconds = _newest([patterns_of(day) for day in days]), _newest([_hold_seconds(day) for day in days])
        quiet, patterns = levels[0], levels[1:] - levels[0]
        means = discriminants[-1].means[: today.gestures + 1]
        gaps = np.linalg.norm(means[1:, None] - means, axis=-1) + 100 * np.eye(len(means))[1:]
        loudness = np.linalg.norm(patterns, axis=1) / (np.linalg.norm(quiet) + 1)
        traits = np.log([loudness + 0.1, 0.1 + gaps[:, 0] / 10, 0.1 + np.minimum(gaps[:, 1:].min(axis=1) / 10, 3)])
        return EvidenceModel(discriminants, quiet, patterns, np.vstack([traits, np.clip(1.2 - seconds, 0, 1)]).T)

    @cached_property
    def _judge(self) -> DistanceScorer:
        return DistanceScorer(self.discriminants)

    @cached_property
    def _membership(self) -> Floats:
        return np.eye(len(self.patterns) + 1)[class_of_states(len(self.patterns))]

    @cached_property
    def _sizes(self) -> Floats:
        sizes: Floats = np.linalg.norm(self.patterns, axis=1) + 1e-3
        return sizes

    def classify(self, windows: Floats) -> Floats:
        """Probabilities of the steady classes, each from one 260 ms window alone."""
        to_states, to_neighbours, _ = DistanceScorer(self.discriminants[-1:])([describe(windows)])
        steady = np.s_[0, :, : len(self.patterns) + 1]
        return (_softmin(to_states[steady] / (2 * _TEMPERATURE)) + _softmin(2 * to_neighbours[steady])) / 2

    def weigh(self, windows: Floats) -> Evidence:
        count = len(self.patterns)
        features = [describe(windows[..., LONGEST - length :]) for length in WINDOWS]
        to_states, to_neighbours, unexplained = self._judge(features)
        posterior = _softmin(to_states / (2 * _TEMPERATURE))
        by_class = posterior @ self._membership
        vote = (by_class + _softmin(2 * to_neighbours) @ self._membership).sum(axis=0) / (2 * len(WINDOWS))

        excess = np.array([found[:, :CHANNELS] for found in features]) ** 2 - self.quiet
        along = excess @ self.patterns.T / self._sizes
        activity = np.sqrt((excess**2).sum(axis=-1, keepdims=True)) + 0.5
        states, neighbours = np.log1p(np.abs(to_states)) / 2 - 1.5, np.log1p(to_neighbours) - 1.5
        holds, onsets, releases = (slice(1 + phase * count, 1 + (phase + 1) * count) for phase in range(3))
        columns = (
            posterior[..., holds],
            posterior[..., onsets],
            posterior[..., releases],
            by_class[..., :1],
            states[..., holds],
            states[..., onsets],
            states[..., releases],
            states[..., :1],
            neighbours[..., holds],
            neighbours[..., onsets],
            neighbours[..., releases],
            neighbours[..., :1],
            np.arcsinh(2 * along / self._sizes),
            np.arcsinh(2 * activity / self._sizes),
            np.log(1.02 - along / activity) / 2 + 0.5,
            np.log(unexplained[..., None] + 0.2),
        )
        inputs = np.empty((INPUTS, len(windows), count), np.float32)
        for index, column in enumerate(columns):
            inputs[index * len(WINDOWS) : (index + 1) * len(WINDOWS)] = column
        inputs[len(columns) * len(WINDOWS) :] = self.traits.T[:, None]
        misfit = to_states[-1, :, : count + 1].min(axis=1) / len(self._membership) + unexplained[-1]
        return Evidence(
            vote, along[-1] / self._sizes, activity[-1, :, 0] / self._sizes.min(), misfit, inputs.transpose(1, 2, 0)
        )


def _softmin(costs: Floats) -> Floats:
    odds = np.exp(costs.min(axis=-1, keepdims=True) - costs)
    shares: Floats = odds / odds.sum(axis=-1, keepdims=True)
    return shares


def _hold_seconds(examples: Examples) -> Floats:
    """How long each gesture's holds last; NaN for one that is absent."""
    held = [examples.holds[examples.classes == index + 1] for index in range(examples.gestures)]
    return np.array([len(holds) / len(set(holds)) * STEP / RATE if len(holds) else np.nan for holds in held])


def _newest(days: list[Floats]) -> Floats:
    """Today's values, with the gaps filled from earlier days."""
    known = days[0]
    for day in days[1:]:
        known = np.where(np.isnan(known), day, known)
    return known
