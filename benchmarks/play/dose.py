"""Do simulated patients finish every level, and reach 150 repetitions within 20 minutes?

Each plays the levels of one kind in order, with adaptation. The minutes include the warm-up, the results and the rest
breaks. Success is judged from minute 5 on. With --quick, each stops at 150 repetitions and leaves the later levels out.

usage: python -m benchmarks.play.dose [--quick] [--kinds KIND...] [--patients NAME...] [--gestures N...] [--seed 0]
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import cycle

from benchmarks.play.patients import Attempt, Case, add_case_options, chosen_cases, describe_success, patient_session

_DOSE, _WITHIN_S = 150, 1200.0
_GIVE_UP_S = 1800.0  # Play goes on for this long at most for the sake of the dose.
_JUDGED_FROM_S = 300.0  # Adaptation gets this long to find the patient's difficulty.


def measure_dose(seed: int, quick: bool, case: Case) -> tuple[str, list[Attempt]]:
    """Return a line of results, and the attempts by which success is judged."""
    levels, played, unfinished = case.levels, 0, []
    with patient_session(case, seed) as patient:
        for level in cycle(levels):
            owes_dose = len(patient.repetition_times_s) < _DOSE and patient.clock.now < _GIVE_UP_S
            if not owes_dose and (quick or played >= len(levels)):
                break
            played += 1
            if not patient.play(level):
                unfinished.append(level.id)
    times_s = patient.repetition_times_s
    if len(times_s) < _DOSE:
        dose = f"only {len(times_s)} repetitions in {patient.clock.now / 60:.0f} min, MISSED"
    else:
        dose = f"{_DOSE} repetitions at {times_s[_DOSE - 1] / 60:.1f} min" + ", LATE" * (times_s[_DOSE - 1] > _WITHIN_S)
    rounds = f"{played - len(unfinished)} of {played} rounds finished" + "".join(f", NOT {id}" for id in unfinished)
    attempts = [attempt for attempt in patient.attempts if attempt.time_s > _JUDGED_FROM_S]
    return f"{case}: {dose}; {rounds}; {describe_success(attempts)}", attempts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    add_case_options(parser)
    options = parser.parse_args()
    cases = chosen_cases(options)
    by_kind: dict[str, list[Attempt]] = {}
    print("Simulated patients")
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(measure_dose, options.seed, options.quick), cases)
        for case, (line, attempts) in zip(cases, results, strict=True):
            by_kind.setdefault(case.kind, []).extend(attempts)
            print(line, flush=True)
    for kind, attempts in by_kind.items():
        print(f"{kind}, all patients: {describe_success(attempts)}")


if __name__ == "__main__":
    main()
