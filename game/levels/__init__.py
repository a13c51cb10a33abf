"""Level files: finding, reading and checking them. The format is described in docs/levels.md."""

from game.levels.loader import load_level, shipped_levels
from game.levels.model import Level, Piece

__all__ = ["Level", "Piece", "load_level", "shipped_levels"]
