"""Runs the real firmware on modelled actuators and a modelled hand. Start reading at `glove.py`."""
