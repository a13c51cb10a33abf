"""The plan that a therapist sets for a patient.

`plan.py` says what a plan holds. `versions.py` stores each version, and its `PlanVersions.accept` is where a plan is
confirmed.
"""
