"""Tells ten finger movements apart, a whole trial at a time, for the stimulation bench.

Start at `models.py`, which pairs one of the `features.py` with one of the `learners.py`. `trials.py` reads the data.
"""
