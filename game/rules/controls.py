"""The five actions, and the filter that turns a late, ragged stream of commands into what the person meant."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

Action = Literal["accelerate", "reverse", "jump", "grow", "shrink"]
ACTIONS: tuple[Action, ...] = get_args(Action)

STEP = 0.01
"""Seconds of play in one `Round.step`."""

_RELEASE_STEPS = round(0.4 / STEP)  # a shorter break in a hold is a dropout, not a release
_INSIST_STEPS = round(0.4 / STEP)  # a shorter command that nobody asked for is a slip


@dataclass(frozen=True, slots=True)
class Command:
    """The one action in force. `onset` is true in the first step of a hold, `strength` is from 0 to 1."""

    action: Action | None = None
    strength: float = 0.0
    onset: bool = False


@dataclass(slots=True)
class _Hold:
    began: int
    last_seen: int
    strength: float = 0.0
    spent: bool = False


class Controls:
    """Bridges dropouts, ignores slips, and makes each obstacle cost a new contraction."""

    def __init__(self) -> None:
        self._step = 0
        self._holds: dict[Action, _Hold] = {}

    def read(self, action: Action | None, strength: float, asked: Action | None) -> Command:
        """Take this step's raw command, given the action that the game is asking for."""
        self._step += 1
        self._holds = {name: hold for name, hold in self._holds.items() if self._step - hold.last_seen < _RELEASE_STEPS}
        if action:
            hold = self._holds.setdefault(action, _Hold(self._step, self._step))
            hold.last_seen = self._step
            hold.strength = min(max(strength, 0.0), 1.0) if math.isfinite(strength) else 0.0
        live = [
            (name == asked, hold.last_seen, name)
            for name, hold in self._holds.items()
            if not hold.spent and (asked in (None, name) or hold.last_seen - hold.began >= _INSIST_STEPS)
        ]
        if not live:
            return Command()
        *_, name = max(live)
        hold = self._holds[name]
        return Command(name, hold.strength, onset=hold.began == self._step)

    def spend(self) -> None:
        """Whatever is held now does nothing more until it has been released."""
        for hold in self._holds.values():
            hold.spent = True

    def is_spent(self, action: Action) -> bool:
        return action in self._holds and self._holds[action].spent
