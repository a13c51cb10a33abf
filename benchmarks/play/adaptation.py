"""Do simulated patients settle at 70-85 % of obstacles passed within ten minutes?

Each plays the levels of one kind in order, from the usual difficulty. The share is judged over minutes 5 to 10.
With --fixed, each plays at one difficulty instead, which shows what the easiest or hardest setting allows.

usage: python -m benchmarks.play.adaptation [--fixed LEVEL] [--kinds KIND...] [--patients NAME...] [--gestures N...]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import cycle

from benchmarks.play.patients import Case, add_case_options, chosen_cases, describe_success, patient_session
from game.rules.difficulty import Difficulty

_JUDGED_FROM_S, _PLAYED_S = 300, 600


def measure_adaptation(seed: int, fixed: float | None, case: Case) -> str:
    """Play for ten minutes, and return a line of results."""
    levels = cycle(case.levels)
    with patient_session(case, seed) as patient:
        began = patient.clock.now
        while patient.clock.now - began < _PLAYED_S:
            patient.play(next(levels), None if fixed is None else Difficulty(fixed, adapt=False))
    attempts = [attempt for attempt in patient.attempts if _JUDGED_FROM_S < attempt.time_s - began <= _PLAYED_S]
    return f"{case}: {describe_success(attempts)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fixed", type=float)
    add_case_options(parser)
    options = parser.parse_args()
    print("Simulated patients")
    with ProcessPoolExecutor() as pool:
        for line in pool.map(partial(measure_adaptation, options.seed, options.fixed), chosen_cases(options)):
            print(line, flush=True)


if __name__ == "__main__":
    main()
