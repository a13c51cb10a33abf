"""Repetitions in a new patient's first 15 minutes, warm-up and rests included, on the simulated arm.

usage: python -m benchmarks.play.dose
"""

from benchmarks.play.simulated_patient import simulated_patient

_FRAME_S, _SESSION_S = 0.04, 900.0


def session(severity: float, reaction_s: float) -> int:
    with simulated_patient(severity, reaction_s) as patient:
        while patient.clock.now < _SESSION_S:
            patient.react()
            patient.frame(_FRAME_S)
        patient.flow.end()
        return patient.repetitions()


if __name__ == "__main__":
    for name, severity, reaction_s in (("healthy", 0.0, 0.25), ("moderate", 0.5, 0.5)):
        print(f"simulated, {name}: {session(severity, reaction_s)} repetitions")
