"""The three kinds of level, which the game plays, a plan chooses among, and the log records."""

from typing import Literal, get_args

LevelKind = Literal["guided", "drive", "carry"]
LEVEL_KINDS: tuple[LevelKind, ...] = get_args(LevelKind)
LEVEL_KIND_TITLES: dict[LevelKind, str] = {"guided": "Guided", "drive": "Drive", "carry": "Carry"}
