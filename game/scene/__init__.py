"""Draws a round in 3D. Everything is made in code, with vertex colours and no shaders, so any renderer can show it."""

from game.scene.backdrop import WorldBackdrop
from game.scene.round_scene import RoundScene

__all__ = ["RoundScene", "WorldBackdrop"]
