"""Measures how far a window's features are from each state: from its mean, and from its nearest examples.

A state is calm rest, or the onset, steady hold or release of a gesture. `evidence` builds on these distances.
"""

from dataclasses import dataclass

import numpy as np

from myosphere_core.arrays import Floats
from recognizer.models.examples import class_of_states, evenly

NEIGHBOURS = 5
"""The distance to a state's examples is the mean over this many of the nearest."""
SHRINKAGE = 0.4
"""The covariance is moved this far towards a sphere, since a few holds are too little to estimate it in full."""

_KEPT = 60  # Each state keeps this many examples to search. Equal numbers favour no state, and fit into one array.
_WEIGHT_OF_CHANGES = 0.1  # Onsets and releases vary so much that at full weight they would blur the shared covariance.
_RIDGE = 1e-6  # This keeps the covariance invertible even if no feature varies.


@dataclass(frozen=True)
class Discriminant:
    """A linear discriminant analysis (LDA) for one window length, with some of the examples that it was fitted on."""

    centre: Floats
    """Shape (features,): the mean of the states' means."""
    projection: Floats
    """Shape (features, columns): `(x - centre) @ projection` has unit variance within a state, so its distances are
    Mahalanobis distances. The first columns, one for each state, span all that tells the states apart."""
    means: Floats
    """Shape (states, states): each state's mean, in those first columns."""
    neighbours: Floats
    """Shape (states, _KEPT, states): each state's kept examples, in the same columns."""

    @staticmethod
    def fit(states: list[Floats]) -> "Discriminant":
        """Fit on each state's examples, given as one array of shape (examples, features) for each state."""
        count = len(states)
        classes = class_of_states(count // 3)
        features = np.concatenate(states)
        labels = np.repeat(np.arange(count), [len(examples) for examples in states])
        weights = np.where(classes == np.arange(count), 1, _WEIGHT_OF_CHANGES)
        state_means = np.array([examples.mean(axis=0) for examples in states])
        covariance = shared_covariance(states, weights / weights.sum())
        centre = state_means.mean(axis=0)
        whitening = np.linalg.inv(np.linalg.cholesky(covariance + _RIDGE * np.eye(len(centre)))).T
        axes = np.linalg.svd((state_means - centre) @ whitening)[2].T
        # With many gestures and few features, columns of zeros make room for every state and for one column more.
        projection = np.pad(whitening @ axes, ((0, 0), (0, max(count + 1 - len(centre), 0))))
        kept = np.array([evenly(np.flatnonzero(labels == state), _KEPT) for state in range(count)])
        means, neighbours = ((points - centre) @ projection[:, :count] for points in (state_means, features[kept]))
        return Discriminant(centre, projection, means, neighbours)


def shared_covariance(states: list[Floats], weights: Floats) -> Floats:
    """Return the weighted mean of the states' shrunk covariances, with shape (features, features).

    A state's covariance C is shrunk to (1 - SHRINKAGE) C + SHRINKAGE mean(diag C) I. The result is the `covariance_` of
    scikit-learn's LinearDiscriminantAnalysis, computed here because importing that library takes over a second.
    """
    size = states[0].shape[1]
    shared = np.zeros((size, size))
    for examples, weight in zip(states, weights, strict=True):
        own = np.cov(examples.T, bias=True)
        shared += weight * ((1 - SHRINKAGE) * own + SHRINKAGE * (np.trace(own) / size) * np.eye(size))
    return shared


class DistanceScorer:
    """Runs the discriminants of all window lengths together, since each numpy call costs more than its arithmetic.

    The neighbours are searched here because one call to scikit-learn would use most of a step's time.
    """

    def __init__(self, discriminants: tuple[Discriminant, ...]) -> None:
        self._discriminants = discriminants
        self._states = len(discriminants[0].means)
        targets = np.array([np.vstack([d.means, *d.neighbours]) for d in discriminants])
        # Since |x - t|^2 = |x|^2 - 2 x.t + |t|^2, one matrix product gives the distances to all means and examples.
        self._targets = -2 * targets.swapaxes(1, 2)
        self._squared_lengths = (targets**2).sum(axis=-1)[:, None]

    def __call__(self, features: list[Floats]) -> tuple[Floats, Floats, Floats]:
        """Return three measures for `features`, which holds an array (steps, features) for each window length.

        1. The squared distance to each state's mean, with shape (windows, steps, states).
        2. The mean distance to each state's nearest examples, with the same shape.
        3. The mean square of the columns that separate no states, with shape (windows, steps). It is about 1 for a
           familiar signal.
        """
        count = self._states
        whitened = [(found - d.centre) @ d.projection for found, d in zip(features, self._discriminants, strict=True)]
        points = np.array([each[:, :count] for each in whitened])
        unexplained = np.array([(each[:, count:] ** 2).sum(axis=1) / (each.shape[1] - count) for each in whitened])
        squared = points @ self._targets + self._squared_lengths + (points**2).sum(axis=-1, keepdims=True)
        nearest = np.sort(squared[..., count:].reshape(*points.shape[:2], -1, _KEPT))[..., :NEIGHBOURS]
        return squared[..., :count], np.sqrt(np.abs(nearest)).sum(axis=-1) / NEIGHBOURS, unexplained
