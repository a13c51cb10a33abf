"""Predicts finger angles from the armband, after Vangi et al. (2023). See docs/angles.md.

Start at `recording.py`, which holds the data. `acquisition.py` records it from one of the `trackers.py`, `regression/`
learns from it, `AnglePredictor` runs the result live, and `screens/` shows both steps.
"""
