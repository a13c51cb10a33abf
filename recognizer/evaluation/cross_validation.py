"""Tests Nasri's network on groups of people whom it has not seen."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from myosphere_core.errors import UserError
from recognizer.evaluation.evaluator import Evaluator
from recognizer.evaluation.scores import Evaluation
from recognizer.published.catalogue import GUEST
from recognizer.published.nasri.runtime import NasriNetwork
from recognizer.recording import Recording


def groups_of(people: Sequence[str], folds: int, seed: int) -> list[list[str]]:
    """Divide the people at random into `folds` groups of nearly equal size."""
    if not 2 <= folds <= len(people):
        raise UserError(
            f"{folds} folds need as many people, and there are {len(people)}. Give more people, or fewer folds."
        )
    order = np.random.default_rng(seed).permutation(sorted(people)).tolist()
    return [order[fold::folds] for fold in range(folds)]


def cross_validate(
    people: Mapping[str, Sequence[Recording]], folds: int, seed: int, train: Callable[[int, list[Recording]], bytes]
) -> list[Evaluation]:
    """Test Nasri's network on each group of people, after training it on all the other groups.

    `train` takes a fold's number and the training recordings, and returns the content of a network's file.
    """
    results = []
    for fold, group in enumerate(groups_of(list(people), folds, seed), 1):
        content = train(fold, [recording for name in people if name not in group for recording in people[name]])
        evaluator = Evaluator(GUEST, "tested on people never seen", NasriNetwork(content))
        for name in group:
            evaluator.test_network(name, Recording.join(people[name]))
        results.append(evaluator.result)
    return results
