"""Draws a Guided round. Start with `scene.GuidedScene`, which puts the other parts together."""
