"""The whole chain: EMG, movement, trajectories, healthy and impaired hand, stimulation, result."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from myosphere.research.stimulation import hand, scores, uhand
from myosphere.research.stimulation.demo.movements import NAMES, curls, trajectories
from myosphere.research.stimulation.network import AmplitudeNetwork
from myosphere.research.ten_movements.models import fit
from myosphere.research.ten_movements.trials import Trials, read_person, simulated_person, split
from myosphere_core.arrays import Floats
from recognizer.toolkit.progress import Progress


@dataclass(frozen=True)
class Run:
    source: str | None
    """The recording's name, or None for the simulated arm."""
    test: Trials
    answers: tuple[str, ...]
    trial: scores.Trial
    """Has a column for each test trial, and follows the movement that was recognised."""
    intended: Floats
    disturbed: dict[str, Floats]
    amplitude_errors: dict[str, float]

    @property
    def accuracy(self) -> float:
        return float(np.mean(np.array(self.answers) == self.test.movements))

    @property
    def shown(self) -> list[int]:
        """The first test trial of each movement, recognised or not."""
        return [self.test.movements.index(movement) for movement in NAMES if movement in self.test.movements]

    def errors(self, column: int | slice = slice(None)) -> dict[str, float]:
        """Against the movement that was meant, so that a wrong answer of the classifier counts."""
        wanted = self.intended[:, column]
        return {name: hand.tracking_error(angles[:, column], wanted) for name, angles in self.trial.hands.items()}


def run(recording: Path | None, progress: Progress) -> Run:
    progress("Learning the ten movements", 0.05)
    training, test = split(read_person(recording) if recording else simulated_person(0))
    answers = tuple(fit(training).predict(test.emg))
    progress("Stimulating the simulated hand", 0.3)
    network = AmplitudeNetwork.shipped()
    trial = scores.Trial.run(trajectories(answers), network)
    progress("Comparing the controllers", 0.45)
    disturbed = scores.disturbed_errors(trajectories(list(NAMES)))
    progress("Scoring the amplitude network", 0.55)
    source, intended = recording.name if recording else None, trajectories(test.movements)
    return Run(source, test, answers, trial, intended, disturbed, scores.amplitude_errors(network))


def bench_figures() -> dict[str, Any]:
    """Everything that needs no EMG: each of the ten movements is taken as rightly recognised."""
    network, reference = AmplitudeNetwork.shipped(), trajectories(list(NAMES))
    hands, disturbed = scores.Trial.run(reference, network).hands, scores.disturbed_errors(reference)
    return {
        **scores.amplitude_errors(network),
        "tracking_error_deg": {name: hand.tracking_error(angles, reference) for name, angles in hands.items()},
        "disturbed_error_deg": {name: overall(errors) for name, errors in disturbed.items()},
    }


def overall(errors: Floats) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def perform(result: Run, robot: uhand.UHand, progress: Progress) -> None:
    """The robot repeats what the stimulated hand did."""
    for done, column in enumerate(result.shown):
        progress(f"Robot: {NAMES[result.answers[column]]}", done / len(result.shown))
        robot.follow(curls(result.trial.stimulated[:: round(uhand.FRAME_S * hand.RATE_HZ), column]).tolist())
