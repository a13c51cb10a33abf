"""Simulated shortfalls, and the amplitudes that the network learns to give for them."""

import numpy as np

from myosphere.research.stimulation import hand
from myosphere.research.stimulation.muscle import STEPS_PER_PULSE
from myosphere.research.stimulation.waveform import CAP_V, limited
from myosphere_core.arrays import Floats

FULL_SHORTFALL = 30.0  # Degrees that ask for the cap.
_LEARNING, _TESTING = 0, 1  # Separate random streams: no seed can put a test trajectory among the examples.
_TEST_TRAJECTORIES = 80


def shortfall(healthy: Floats, impaired: Floats) -> Floats:
    """How far each joint is from the healthy hand's, at each pulse."""
    return np.abs(healthy - impaired)[::STEPS_PER_PULSE]


def wanted_amplitude(shortfalls: Floats) -> Floats:
    """The paper's linear law (its equation 18), under the waveform's cap and ramp."""
    return limited(shortfalls * CAP_V / FULL_SHORTFALL)


def for_learning(seed: int, trajectories: int) -> Floats:
    return _shortfalls(np.random.default_rng([_LEARNING, seed]), trajectories)


def unseen() -> Floats:
    return _shortfalls(np.random.default_rng([_TESTING, 0]), _TEST_TRAJECTORIES)


def _shortfalls(random: np.random.Generator, trajectories: int) -> Floats:
    """(pulse, trajectory, joint), for reaches of random shape, start, speed and length."""
    poses = random.uniform(-25, 105, (trajectories, hand.JOINTS))
    timings = random.uniform((0.1, 0.6, 0.3), (0.8, 1.8, 2.0), (trajectories, 3))
    reference = np.stack([hand.reach(pose, *timing) for pose, timing in zip(poses, timings, strict=True)], axis=1)
    return shortfall(hand.simulate(reference), hand.simulate(reference, gain=hand.IMPAIRED_GAIN))
