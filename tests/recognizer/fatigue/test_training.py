import io

import numpy as np
import pytest

from recognizer.fatigue.network import FatigueNetwork, shipped_network
from recognizer.fatigue.training import train

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


def test_a_seed_gives_the_same_network_and_the_file_keeps_it():
    first, second = train(seed=1, arms=3), FatigueNetwork.from_bytes(train(seed=1, arms=3).to_bytes())
    change = np.random.default_rng(0).normal(0, 0.1, 100)
    np.testing.assert_allclose(first.probabilities(change), second.probabilities(change))
    assert not np.allclose(first.probabilities(change), first.probabilities(-change))


def test_weights_of_another_version_are_refused():
    file = io.BytesIO()
    np.savez(file, version=99, **vars(shipped_network()))
    with pytest.raises(ValueError, match="version 99"):
        FatigueNetwork.from_bytes(file.getvalue())
