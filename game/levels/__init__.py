"""Levels: finding, reading, making and checking them. Start with `loader.py`.

The file format is described in docs/levels.md. `Level` and `Piece` are defined in `game.rules.level`, so that the rules
need nothing from this package.
"""

from game.levels.check import check_level
from game.levels.loader import load_level, shipped_levels
from game.rules.level import Level
from game.rules.pieces.guided import Piece

__all__ = ["Level", "Piece", "check_level", "load_level", "shipped_levels"]
