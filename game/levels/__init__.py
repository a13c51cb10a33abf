"""Levels: finding, reading, making and checking them. The file format is described in docs/levels.md."""

from game.levels.check import check_level
from game.levels.loader import load_level, shipped_levels
from game.rules.level import Level, Piece

__all__ = ["Level", "Piece", "check_level", "load_level", "shipped_levels"]
