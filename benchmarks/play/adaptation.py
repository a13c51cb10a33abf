"""Do simulated patients settle at 70-85 % of obstacles passed within ten minutes?

Each calibrates, then plays the levels in order from the usual difficulty. The share is judged over minutes 5 to 10.
With --fixed, each plays at one difficulty instead, which shows what the easiest or hardest setting allows.

usage: python -m benchmarks.play.adaptation [--seed 0] [--fixed LEVEL] [--patients NAME...]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import cycle, product
from statistics import fmean

from benchmarks.play.loop import play
from game.levels import shipped_levels
from game.rules.difficulty import Difficulty
from game.rules.guided.round import GuidedRound
from game.rules.mapping import default_map
from game.scripted.guided import GuidedPlayer
from game.scripted.player import Body, PlayerTraits
from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.published.catalogue import streaming_recognizer
from recognizer.sources import SimulatedArm
from recognizer.sources.simulator import ArmTraits

_JUDGED_FROM_S, _PLAYED_S = 300, 600


@dataclass(frozen=True)
class PatientProfile:
    """A simulated patient, whose values are assumptions and not measurements.

    `severity` describes the simulated arm, and the other fields describe the scripted player.
    """

    severity: float
    reaction_s: float
    most_effort: float
    endurance_s: float


PATIENTS = {
    "mild": PatientProfile(0.25, 0.4, 1.3, 600),
    "moderate": PatientProfile(0.6, 0.8, 1.1, 300),
    "severe": PatientProfile(0.95, 1.5, 1.0, 100),
}


def measure_adaptation(seed: int, fixed: float | None, case: tuple[str, int]) -> str:
    """Play for ten minutes, and return a line of results. `case` is a patient's name and a number of gestures."""
    name, count = case
    patient, gestures = PATIENTS[name], DEFAULT_GESTURES[:count]
    traits = ArmTraits.impaired(patient.severity)
    recognizer = streaming_recognizer("personal", perform(SimulatedArm(traits, seed), wizard_cues(gestures)), gestures)
    arm = SimulatedArm(traits, seed, sitting=1)
    player = GuidedPlayer(
        Body(seed, PlayerTraits(patient.reaction_s, most_effort=patient.most_effort, endurance_s=patient.endurance_s))
    )
    difficulty = Difficulty() if fixed is None else Difficulty(fixed, adapt=False)
    attempts, played_s, levels = [], 0.0, cycle(shipped_levels())
    while played_s < _PLAYED_S:
        round = GuidedRound(next(levels), default_map(gestures), difficulty)
        for event in play(round, player, arm, recognizer):
            if played_s + event.time > _PLAYED_S:
                break
            if event.kind == "obstacle" and played_s + event.time > _JUDGED_FROM_S:
                attempts.append(event.detail)
        played_s += round.time
    passed, level = (fmean(float(attempt[key]) for attempt in attempts) for key in ("passed", "difficulty"))
    verdict = "inside" if 0.70 <= passed <= 0.85 else "OUTSIDE"
    return f"{name:8} {count} gestures: {passed:.0%} of {len(attempts)} passed at difficulty {level:.2f}, {verdict}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--fixed", type=float)
    parser.add_argument("--patients", nargs="+", choices=PATIENTS, default=list(PATIENTS))
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        for line in pool.map(
            partial(measure_adaptation, options.seed, options.fixed), product(options.patients, (1, 2, 5))
        ):
            print(line, flush=True)


if __name__ == "__main__":
    main()
