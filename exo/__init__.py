"""Gestures in, hand movement out."""
