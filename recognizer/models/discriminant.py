"""Shrinkage LDA and nearest neighbours for one window length."""

from dataclasses import dataclass

import numpy as np

from myosphere_core.arrays import Floats
from recognizer.models.examples import class_of_states, evenly

NEIGHBOURS = 5
_KEPT = 60  # Examples per state among which neighbours are sought.
_SHRINKAGE = 0.4
_WEIGHT_OF_CHANGES = 0.1  # Onsets and releases vary so much that they would blur the shared covariance.


@dataclass(frozen=True)
class Discriminant:
    centre: Floats
    projection: Floats
    """Whitens the features. The first columns, one for each state, span all that tells the states apart."""
    means: Floats
    neighbours: Floats
    """Shape (states, kept, states)."""

    @staticmethod
    def fit(states: list[Floats]) -> "Discriminant":
        # Imported late because it takes about a second, which the first screen should not wait for.
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        count = len(states)
        classes = class_of_states(count // 3)
        features = np.concatenate(states)
        labels = np.repeat(np.arange(count), [len(examples) for examples in states])
        weights = np.where(classes == np.arange(count), 1, _WEIGHT_OF_CHANGES)
        lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage=_SHRINKAGE, priors=weights / weights.sum())
        lda.fit(features, labels)
        centre = lda.means_.mean(axis=0)
        whitening = np.linalg.inv(np.linalg.cholesky(lda.covariance_ + 1e-6 * np.eye(len(centre)))).T
        axes = np.linalg.svd((lda.means_ - centre) @ whitening)[2].T
        projection = np.pad(whitening @ axes, ((0, 0), (0, max(count + 1 - len(centre), 0))))
        kept = np.array([evenly(np.flatnonzero(labels == state), _KEPT) for state in range(count)])
        means, neighbours = ((points - centre) @ projection[:, :count] for points in (lda.means_, features[kept]))
        return Discriminant(centre, projection, means, neighbours)


class DistanceScorer:
    """Runs the discriminants of all window lengths together, since each numpy call costs more than its arithmetic.

    The neighbours are searched here because one call to scikit-learn would use most of a step's time.
    """

    def __init__(self, discriminants: tuple[Discriminant, ...]) -> None:
        self._discriminants = discriminants
        self._states = len(discriminants[0].means)
        targets = np.array([np.vstack([d.means, *d.neighbours]) for d in discriminants])
        self._targets = -2 * targets.swapaxes(1, 2)
        self._lengths = (targets**2).sum(axis=-1)[:, None]

    def __call__(self, features: list[Floats]) -> tuple[Floats, Floats, Floats]:
        """Per window length and step: the squared distance to each state's mean, the mean distance to each state's
        nearest examples, and the mean square of what no state explains, which is about 1 for a familiar signal."""
        count = self._states
        whitened = [(found - d.centre) @ d.projection for found, d in zip(features, self._discriminants, strict=True)]
        points = np.array([each[:, :count] for each in whitened])
        unexplained = np.array([(each[:, count:] ** 2).sum(axis=1) / (each.shape[1] - count) for each in whitened])
        squared = points @ self._targets + self._lengths + (points**2).sum(axis=-1, keepdims=True)
        nearest = np.sort(squared[..., count:].reshape(*points.shape[:2], -1, _KEPT))[..., :NEIGHBOURS]
        return squared[..., :count], np.sqrt(np.abs(nearest)).sum(axis=-1) / NEIGHBOURS, unexplained
