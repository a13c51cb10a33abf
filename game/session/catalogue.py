"""All the levels of one data folder."""

from pathlib import Path

from clinic.log.folder import LEVELS
from game.levels import Level, shipped_levels
from game.levels.loader import user_levels
from recognizer import UserError


def own_levels(data_folder: Path) -> tuple[list[Level], list[UserError]]:
    """Those that can be read, and what is wrong with the others."""
    return user_levels(data_folder / LEVELS)


def all_levels(data_folder: Path) -> list[Level]:
    return [*shipped_levels(), *own_levels(data_folder)[0]]


def level_titles(data_folder: Path) -> dict[str, str]:
    return {level.id: level.title for level in all_levels(data_folder)}
