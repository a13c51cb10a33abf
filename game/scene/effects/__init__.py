"""Particles and badges: the visible twin of every sound."""
