"""Starts the right kind of round for a level."""

from collections.abc import Mapping

from game.rules.carry.round import CarryRound
from game.rules.difficulty import Difficulty
from game.rules.drive.round import DriveRound
from game.rules.guided.round import GuidedRound
from game.rules.level import Level
from game.rules.round import Round
from myosphere_core.actions import Action
from myosphere_core.level_kinds import LevelKind

_ROUNDS: dict[LevelKind, type[Round]] = {"carry": CarryRound, "drive": DriveRound, "guided": GuidedRound}


def new_round(level: Level, mapping: Mapping[str, Action], difficulty: Difficulty, arm: str = "right") -> Round:
    return _ROUNDS[level.kind](level, mapping, difficulty, arm)
