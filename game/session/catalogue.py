"""All the levels of one data folder."""

from pathlib import Path

from game.levels import Level, shipped_levels
from game.levels.loader import user_levels


def all_levels(data_folder: Path) -> list[Level]:
    return [*shipped_levels(), *user_levels(data_folder / "levels")[0]]


def level_titles(data_folder: Path) -> dict[str, str]:
    return {level.id: level.title for level in all_levels(data_folder)}
