"""Makes the scripted player for a kind of level."""

from collections.abc import Callable
from typing import Any, Protocol

from game.scripted.carry import CarryPlayer
from game.scripted.drive import DrivePlayer
from game.scripted.guided import GuidedPlayer
from game.scripted.player import Body
from myosphere_core.level_kinds import LevelKind


class ScriptedPlayer(Protocol):
    def intent(self, round: Any) -> tuple[str, float]:
        """Return the gesture that the hand attempts now, and its effort. Call it every 20 ms."""


_PLAYERS: dict[LevelKind, Callable[[Body], ScriptedPlayer]] = {
    "carry": CarryPlayer,
    "drive": DrivePlayer,
    "guided": GuidedPlayer,
}


def new_player(kind: LevelKind, body: Body) -> ScriptedPlayer:
    return _PLAYERS[kind](body)
