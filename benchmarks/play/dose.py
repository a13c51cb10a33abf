"""Counts the repetitions in a simulated patient's first 15 minutes, with the warm-up and the rest breaks.

usage: python -m benchmarks.play.dose
"""

from benchmarks.play.simulated_patient import simulated_patient

_FRAME_S, _SESSION_S = 0.04, 900.0


def count_repetitions(severity: float, reaction_s: float) -> int:
    with simulated_patient(severity, reaction_s) as patient:
        while patient.clock.now < _SESSION_S:
            patient.react()
            patient.frame(_FRAME_S)
        patient.navigator.end()
        return patient.repetitions()


if __name__ == "__main__":
    for name, severity, reaction_s in (("healthy", 0.0, 0.25), ("moderate", 0.5, 0.5)):
        print(f"simulated, {name}: {count_repetitions(severity, reaction_s)} repetitions")
