"""Decides which levels the demo plays."""

from pathlib import Path

from game.levels import Level, shipped_levels
from game.session.catalogue import named_level, own_level_file
from myosphere_core.level_kinds import LEVEL_KINDS


def demo_levels(data_folder: Path, name: str | None) -> list[Level]:
    """Return the levels that `--level` names. A person's own level or file that is named like a kind comes first."""
    if name == "all":
        return list(shipped_levels())
    if name in LEVEL_KINDS and not (own_level_file(data_folder, name) or Path(name).is_file()):
        return sample_of_kind(name)
    return [named_level(data_folder, name or shipped_levels()[0].id)]


def sample_of_kind(kind: str) -> list[Level]:
    """Return an early, a middle and a late level. The first only teaches and the last is a finale, so both stay out."""
    levels = [level for level in shipped_levels() if level.kind == kind]
    return [levels[1], levels[len(levels) // 2], levels[-2]]
