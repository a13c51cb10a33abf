"""Personal evidence: how much the newest signal resembles each of this person's gestures."""

from dataclasses import dataclass

import numpy as np

from recognizer.models.examples import Examples
from recognizer.models.features import LONGEST, WINDOWS, amplitude, describe
from recognizer.recording import Floats, Ints

NEIGHBOURS = 5
_KEPT = 160  # Examples per class among which neighbours are sought.
_FITTED = 600
_SHRINKAGE = 0.1


@dataclass(frozen=True)
class WindowModel:
    """Shrinkage LDA for one window length, and each class's examples in its discriminant space."""

    centre: Floats
    projection: Floats
    means: Floats
    neighbours: Floats

    @staticmethod
    def fit(features: Floats, classes: Ints, count: int) -> "WindowModel":
        # Imported late because it takes about a second, which the first screen should not wait for.
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        centre = features.mean(axis=0)
        jitter = np.random.default_rng(0).normal(0, 1e-3, features.shape)  # A dead channel has no variance.
        lda = LinearDiscriminantAnalysis(solver="eigen", shrinkage=_SHRINKAGE, priors=np.full(count, 1 / count))
        projection = lda.fit(features - centre + jitter, classes).scalings_[:, : count - 1]
        points = (features - centre) @ projection
        kept = [_evenly(np.flatnonzero(classes == c), _KEPT) for c in range(count)]
        return WindowModel(centre, projection, lda.means_ @ projection, points[np.array(kept)])

    def judge(self, features: Floats) -> tuple[Floats, Floats]:
        """Per step and class: the LDA's posterior, and the mean distance to the class's nearest examples."""
        points = (features - self.centre) @ self.projection
        scores = points @ self.means.T - 0.5 * (self.means**2).sum(axis=1)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        squared = ((points[:, None, None, :] - self.neighbours) ** 2).sum(axis=-1)
        nearest = np.partition(squared, NEIGHBOURS, axis=-1)[..., :NEIGHBOURS]
        return odds / odds.sum(axis=1, keepdims=True), np.sqrt(nearest).mean(axis=-1)


@dataclass(frozen=True)
class Evidence:
    """Each array has the shape (steps, classes). Class 0 is rest."""

    posterior: Floats
    distance: Floats
    strength: Floats


@dataclass(frozen=True)
class EvidenceModel:
    per_window: tuple[WindowModel, ...]
    quiet: Floats
    patterns: Floats
    """Each class's usual amplitude above `quiet`, per channel."""

    @staticmethod
    def fit(examples: Examples, count: int) -> "EvidenceModel":
        models = []
        for length in WINDOWS:
            usable = examples.filling(length)
            by_class = [usable[examples.classes[usable] == c] for c in range(count)]
            chosen = np.concatenate([_evenly(steps, min(max(len(steps), 2), _FITTED)) for steps in by_class])
            features = describe(examples.windows[chosen, :, LONGEST - length :])
            models.append(WindowModel.fit(features, examples.classes[chosen], count))
        levels = [amplitude(examples.windows[_evenly(steps, _FITTED)]) for steps in by_class]
        quiet = np.median(levels[0], axis=0)
        return EvidenceModel(tuple(models), quiet, np.array([level.mean(axis=0) for level in levels]) - quiet)

    def weigh(self, windows: Floats) -> Evidence:
        judged = [
            model.judge(describe(windows[..., LONGEST - length :]))
            for model, length in zip(self.per_window, WINDOWS, strict=True)
        ]
        posterior, distance = np.mean(judged, axis=0)
        energy = np.maximum((self.patterns**2).sum(axis=1), 1e-6)
        return Evidence(posterior, distance, (amplitude(windows) - self.quiet) @ self.patterns.T / energy)


def _evenly(steps: Ints, count: int) -> Ints:
    return steps.take(np.linspace(0, len(steps) - 1, count).round().astype(int))
