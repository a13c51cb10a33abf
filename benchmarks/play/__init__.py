"""Benchmarks of scripted play. `loop.py` plays without screens, and `simulated_patient.py` with them."""
