"""Guided play: the sphere rolls by itself, and each obstacle asks for a gesture. Start with `round.py`."""
