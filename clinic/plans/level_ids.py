"""What the clinic can tell about a level without the game, which it cannot import."""

import re

from clinic.plans.plan import Plan
from myosphere_core.level_kinds import LevelKind

_SHIPPED_IDS: dict[LevelKind, re.Pattern[str]] = {
    "guided": re.compile(r"\d\d-"),
    "drive": re.compile(r"drive-\d\d-"),
    "carry": re.compile(r"carry-\d\d-"),
}
# The game reads levels as people type them, so this allows any letter case, quotes and spacing.
_LATER_VERSION = re.compile(r"""(?:^|[{,;])[\s"'“”‘’]*version[\s"'“”‘’]*:[\s"'“”‘’]*[2-9]""", re.IGNORECASE)


def shipped_kind(level_id: str) -> LevelKind | None:
    """Return the kind that a shipped level's id shows, or None for an id of another form."""
    return next((kind for kind, start in _SHIPPED_IDS.items() if start.match(level_id)), None)


def uses_level_kinds(plan: Plan) -> bool:
    """Return whether the plan chooses kinds or names a Drive or Carry level, which the first release cannot follow."""
    return bool(plan.level_kinds) or any(shipped_kind(level) in ("drive", "carry") for level in plan.levels)


def is_after_first_version(level_text: str) -> bool:
    """Return whether a level's file says that its format is later than version 1."""
    return any(_LATER_VERSION.search(line.partition("#")[0]) for line in level_text.splitlines())
