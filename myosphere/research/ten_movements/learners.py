"""The learning methods. Each takes standardised features (trials, windows, features) and each trial's class."""

import math
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from myosphere_core.arrays import Floats, Ints
from recognizer.published.classifiers import lda
from recognizer.toolkit.libraries import tensorflow

# A voter turns one trial's features (windows, features) into votes (votes, classes). The largest total wins.
Voter = Callable[[Floats], Floats]

# The LSTM reads this many windows at a time.
SEQUENCE = 4

# The LDA's covariance is shrunk by this share towards a multiple of the identity.
_SHRINKAGE = 0.002
# Boosting keeps this percentage of the features.
_KEPT_BY_ANOVA = 75
_UNITS, _EPOCHS, _BATCH, _LEARNING_RATE = 64, 100, 128, 5e-3


def plain_lda(features: Floats, classes: Ints) -> Voter:
    voter: Voter = lda().fit(*_by_window(features, classes)).predict_proba
    return voter


def shrunk_lda(features: Floats, classes: Ints) -> Voter:
    """Fit an LDA with shrinkage. Its votes are log odds, so a window that is sure counts for more than one in doubt."""
    model = lda().set_params(solver="lsqr", shrinkage=_SHRINKAGE).fit(*_by_window(features, classes))
    if len(model.classes_) == 2:  # scikit-learn then gives only the second class's odds.
        return lambda trial: np.outer(model.decision_function(trial), (0, 1))
    voter: Voter = model.decision_function
    return voter


def boosted_trees(features: Floats, classes: Ints) -> Voter:
    """Fit least-squares boosting, with an ensemble for each movement, on the features that ANOVA ranks highest."""
    from sklearn.ensemble import GradientBoostingRegressor
    from sklearn.feature_selection import SelectPercentile
    from sklearn.multioutput import MultiOutputRegressor

    rows, labels = _by_window(features, classes)
    anova = SelectPercentile(percentile=_KEPT_BY_ANOVA).fit(rows, labels)
    trees = GradientBoostingRegressor(n_estimators=50, max_depth=5, max_features="sqrt", random_state=0)
    model = MultiOutputRegressor(trees).fit(anova.transform(rows), np.eye(classes.max() + 1)[labels])
    return lambda trial: model.predict(anova.transform(trial))


def lstm(features: Floats, classes: Ints) -> Voter:
    """Fit a bidirectional LSTM under a softmax. Every short run of windows is an example, and later a vote."""
    keras = tensorflow().keras
    keras.utils.set_random_seed(0)
    random = np.random.default_rng(0)
    runs, labels = _by_window(_runs(features)[:, :: SEQUENCE // 2], classes)
    network = keras.Sequential(
        [
            keras.Input(runs.shape[1:]),
            keras.layers.Bidirectional(keras.layers.LSTM(_UNITS, unroll=True)),
            keras.layers.Dense(int(classes.max()) + 1, activation="softmax"),
        ]
    )
    network.compile(keras.optimizers.Adam(_LEARNING_RATE), "sparse_categorical_crossentropy")
    batches = math.ceil(len(runs) / _BATCH)
    for _ in range(_EPOCHS):
        # All batches have one size, so that TensorFlow traces the step only once.
        for batch in np.resize(random.permutation(len(runs)), (batches, math.ceil(len(runs) / batches))):
            network.train_on_batch(runs[batch], labels[batch])
    return lambda trial: np.asarray(network.predict_on_batch(_runs(trial)), np.float64)


def _runs(features: Floats) -> Floats:
    return sliding_window_view(features, SEQUENCE, axis=-2).swapaxes(-1, -2)


def _by_window(features: Floats, classes: Ints) -> tuple[Floats, Ints]:
    """Return a row and a class for each window of each trial."""
    return np.concatenate(features), np.repeat(classes, features.shape[1])
