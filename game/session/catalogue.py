"""All the levels of one data folder."""

from pathlib import Path

from clinic.log.folder import LEVELS
from game.levels import Level, load_level, shipped_levels
from game.levels.loader import ENDINGS, id_of, user_levels
from myosphere_core.errors import UserError


def own_levels(data_folder: Path) -> tuple[list[Level], list[UserError]]:
    """Those that can be read, and what is wrong with the others."""
    return user_levels(data_folder / LEVELS)


def own_level_file(data_folder: Path, level_id: str) -> Path | None:
    """Also where it has a mistake, and so is not among the levels."""
    files = (path for path in sorted((data_folder / LEVELS).glob("*")) if path.suffix.lower() in ENDINGS)
    return next((path for path in files if id_of(path) == level_id), None)


def named_level(data_folder: Path, name: str) -> Level:
    """By the id of a shipped level or of one's own, or by a file's path."""
    shipped = next((level for level in shipped_levels() if level.id == name), None)
    return shipped or load_level(own_level_file(data_folder, name) or name)


def all_levels(data_folder: Path) -> list[Level]:
    return [*shipped_levels(), *own_levels(data_folder)[0]]


def level_titles(data_folder: Path) -> dict[str, str]:
    return {level.id: level.title for level in all_levels(data_folder)}
