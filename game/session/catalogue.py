"""The levels on offer with one data folder: the shipped ones, and the person's own in its levels folder."""

from pathlib import Path

from clinic.log.folder import LEVELS
from game.levels import Level, load_level, shipped_levels
from game.levels.loader import ENDINGS, id_of, user_levels
from myosphere_core.errors import UserError


def own_levels(data_folder: Path) -> tuple[list[Level], list[UserError]]:
    """Return the data folder's readable levels, and an error for each other level file."""
    return user_levels(data_folder / LEVELS)


def own_level_file(data_folder: Path, level_id: str) -> Path | None:
    """Return the file of one of the person's own levels, even if it cannot be read as a level."""
    files = (path for path in sorted((data_folder / LEVELS).glob("*")) if path.suffix.lower() in ENDINGS)
    return next((path for path in files if id_of(path) == level_id), None)


def named_level(data_folder: Path, name: str) -> Level:
    """Load a level by the id of a shipped level or of the person's own, or by a file's path."""
    shipped = next((level for level in shipped_levels() if level.id == name), None)
    return shipped or load_level(own_level_file(data_folder, name) or name)


def all_levels(data_folder: Path) -> list[Level]:
    return [*shipped_levels(), *own_levels(data_folder)[0]]


def level_titles(data_folder: Path) -> dict[str, str]:
    return {level.id: level.title for level in all_levels(data_folder)}
