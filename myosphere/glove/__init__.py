"""Connects the glove to the game (`provider.py`), and runs it from a terminal without the game (`exercise.py`)."""
