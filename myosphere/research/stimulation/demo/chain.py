"""Runs the whole bench: it recognises movements from EMG, and has three simulated hands make them."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from game.hand.pose import DIGITS, HandPose, pose_for
from myosphere.research.stimulation import hand, scores, uhand
from myosphere.research.stimulation.network import AmplitudeNetwork
from myosphere.research.ten_movements.models import fit
from myosphere.research.ten_movements.trials import GESTURE_OF, Trials, read_person, simulated_person, split
from myosphere_core.arrays import Floats
from recognizer.toolkit.progress import Progress

NAMES = {
    "HC": "Closed hand",
    "T-T": "Thumb",
    "I-I": "Index",
    "M-M": "Middle",
    "R-R": "Ring",
    "L-L": "Little",
    "T-I": "Thumb and index",
    "T-M": "Thumb and middle",
    "T-R": "Thumb and ring",
    "T-L": "Thumb and little",
}


def pose_of(movement: str) -> HandPose:
    """Return the 3D hand's pose for one of the ten movements."""
    alone = [float(digit == NAMES[movement].lower()) for digit in DIGITS]
    return pose_for(GESTURE_OF.get(movement, "")) or HandPose.from_curls(alone, opposition=0.4 * alone[0])


def trajectories(movements: Sequence[str]) -> Floats:
    """Return a reach for each movement, as degrees with the shape (time, movement, joint)."""
    return hand.reach(np.array([pose_of(movement).joints for movement in movements]))


def curls(angles: Floats) -> Floats:
    """Return one value for each digit: its three bends together, as a share of those of a fully bent digit."""
    bent = np.reshape(HandPose.from_curls([1] * len(DIGITS)).joints, (len(DIGITS), 3)).sum(axis=1)
    return np.asarray(angles.reshape(*angles.shape[:-1], len(DIGITS), 3).sum(axis=-1) / bent)


@dataclass(frozen=True)
class DemoRun:
    """The results of one run. `answers` holds the movement that was recognised in each trial of `test`."""

    # This is the recording's name, or None for the simulated arm.
    source: str | None
    test: Trials
    answers: tuple[str, ...]
    # The hands make the movement that was recognised. Their angles have a column for each test trial.
    trial: scores.ReachComparison
    intended: Floats
    disturbed: dict[str, Floats]
    amplitude_errors: dict[str, float]

    @property
    def accuracy(self) -> float:
        return float(np.mean(np.array(self.answers) == self.test.movements))

    @property
    def shown(self) -> list[int]:
        """The index of the first test trial of each movement, recognised or not."""
        return [self.test.movements.index(movement) for movement in NAMES if movement in self.test.movements]

    def errors(self, column: int | slice = slice(None)) -> dict[str, float]:
        """Return each hand's error from the movement that was meant, so that a wrong answer counts."""
        wanted = self.intended[:, column]
        return {name: hand.tracking_error(angles[:, column], wanted) for name, angles in self.trial.hands.items()}


def run(recording: Path | None, progress: Progress) -> DemoRun:
    progress("Learning the ten movements", 0.05)
    training, test = split(read_person(recording) if recording else simulated_person(0))
    answers = tuple(fit(training).predict(test.emg))
    progress("Stimulating the simulated hand", 0.3)
    network = AmplitudeNetwork.shipped()
    trial = scores.ReachComparison.run(trajectories(answers), network)
    progress("Comparing the controllers", 0.45)
    disturbed = scores.disturbed_errors(trajectories(list(NAMES)))
    progress("Scoring the amplitude network", 0.55)
    source, intended = recording.name if recording else None, trajectories(test.movements)
    return DemoRun(source, test, answers, trial, intended, disturbed, scores.amplitude_errors(network))


def bench_figures() -> dict[str, Any]:
    """Return the figures that need no EMG. Each of the ten movements is taken as rightly recognised."""
    network, reference = AmplitudeNetwork.shipped(), trajectories(list(NAMES))
    hands, disturbed = scores.ReachComparison.run(reference, network).hands, scores.disturbed_errors(reference)
    return {
        **scores.amplitude_errors(network),
        "tracking_error_deg": {name: hand.tracking_error(angles, reference) for name, angles in hands.items()},
        "disturbed_error_deg": {name: overall(errors) for name, errors in disturbed.items()},
    }


def overall(errors: Floats) -> float:
    """Return the root mean square of the errors."""
    return float(np.sqrt(np.mean(errors**2)))


def perform(result: DemoRun, robot: uhand.UHand, progress: Progress) -> None:
    """Have the robot repeat what the stimulated hand did."""
    for done, column in enumerate(result.shown):
        progress(f"Robot: {NAMES[result.answers[column]]}", done / len(result.shown))
        robot.follow(curls(result.trial.stimulated[:: round(uhand.FRAME_S * hand.RATE_HZ), column]).tolist())
