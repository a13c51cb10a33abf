"""Finds the shipped weights and levels.

They lie at the top of a checkout, in `assets/` and `levels/`. A wheel carries both folders inside this package, so
that neither becomes an import name.
"""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent

ASSETS_FOLDER = _ROOT / "assets"
LEVELS_FOLDER = _ROOT / "levels"
