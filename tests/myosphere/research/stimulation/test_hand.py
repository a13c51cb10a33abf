import numpy as np

from myosphere.research.stimulation import hand, scores
from myosphere.research.stimulation.network import AmplitudeNetwork

FIST = hand.reach(np.array([[85.0, 100, 58] * 5]))


def test_super_twisting_rejects_a_disturbance_best_and_pd_worst():
    errors = {name: error.mean() for name, error in scores.disturbed_errors(FIST).items()}
    assert errors["PD with super-twisting"] < errors["PID"] < errors["PD"] < 6


def test_stimulation_gives_the_impaired_hand_its_movement_back():
    errors = {
        name: hand.tracking_error(a, FIST)
        for name, a in scores.ReachComparison.run(FIST, AmplitudeNetwork.shipped()).hands.items()
    }
    assert errors["healthy"] < errors["stimulated"] < 1 < 10 < errors["impaired"]


def test_a_joint_drags_only_its_own_digit_and_stops_at_its_limit():
    angles = hand.simulate(hand.reach(np.eye(15)[4] * 200), hand.PD)
    assert angles.max() == hand.HIGHEST
    assert np.flatnonzero(angles.any(axis=0)).tolist() == [3, 4, 5]
