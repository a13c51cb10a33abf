"""Computes the stimulation bench's figures, all of which are simulated."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from myosphere.research.stimulation import examples, hand
from myosphere.research.stimulation.hand import stimulated_gain
from myosphere.research.stimulation.network import AmplitudeNetwork
from myosphere.research.stimulation.waveform import limited
from myosphere_core.arrays import Floats

_BASELINE_TRAJECTORIES = 40


def relative_error(given: Floats, wanted: Floats) -> float:
    """Return the error's root mean square, as a share of that of the wanted amplitudes."""
    return float(np.linalg.norm(given - wanted) / np.linalg.norm(wanted))


def paper_error(given: Floats, wanted: Floats) -> float:
    """Return the paper's equation 25, the mean over trajectories of (RMSE - loss)². The loss is half the MSE."""
    squared = np.mean((given - wanted) ** 2, axis=(0, 2))
    return float(np.mean((np.sqrt(squared) - squared / 2) ** 2))


def amplitude_errors(network: AmplitudeNetwork) -> dict[str, float]:
    """Score the network, and a least-squares line with no memory, on unseen trajectories and before the limiter."""
    known, shortfalls = examples.for_learning(0, _BASELINE_TRAJECTORIES), examples.unseen()
    line = np.polyval(np.polyfit(known.ravel(), examples.wanted_amplitude(known).ravel(), 1), shortfalls)
    given, wanted = network.amplitudes(shortfalls), examples.wanted_amplitude(shortfalls)
    return {
        "relative_error": relative_error(given, wanted),
        "paper_error": paper_error(given, wanted),
        "linear_relative_error": relative_error(np.asarray(line), wanted),
        "linear_paper_error": paper_error(np.asarray(line), wanted),
    }


@dataclass(frozen=True)
class ReachComparison:
    """The same reach by a healthy, an impaired and a stimulated hand.

    As in the paper, the shortfall comes from the run without stimulation.
    """

    reference: Floats
    healthy: Floats
    impaired: Floats
    stimulated: Floats
    amplitudes: Floats

    @classmethod
    def run(cls, reference: Floats, network: AmplitudeNetwork) -> Self:
        healthy, impaired = hand.simulate(reference), hand.simulate(reference, gain=hand.IMPAIRED_GAIN)
        amplitudes = limited(network.amplitudes(examples.shortfall(healthy, impaired)))
        return cls(reference, healthy, impaired, hand.simulate(reference, gain=stimulated_gain(amplitudes)), amplitudes)

    @property
    def hands(self) -> dict[str, Floats]:
        return {"healthy": self.healthy, "impaired": self.impaired, "stimulated": self.stimulated}


def disturbed_errors(reference: Floats) -> dict[str, Floats]:
    """Return each controller's error at each step, as a root mean square over a healthy, disturbed hand's joints."""
    push = hand.disturbance()[:, None]
    return {
        name: np.sqrt(np.mean((hand.simulate(reference, controller, push=push) - reference) ** 2, axis=(1, 2)))
        for name, controller in hand.CONTROLLERS.items()
    }
