"""Finger angles from the armband: recording them, learning them, and predicting them live."""
