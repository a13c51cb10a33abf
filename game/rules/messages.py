"""What a round tells the screen and the log."""

from dataclasses import dataclass, field
from typing import Literal

from myosphere_core.actions import Action

EventKind = Literal[
    "prompt", "accepted", "miss", "jump", "land", "star", "obstacle", "checkpoint", "fall", "respawn", "finished"
]
Detail = dict[str, str | bool | float]


@dataclass(frozen=True, slots=True)
class Prompt:
    """What the game asks for. A calm zone asks for the gesture "rest", and has no action."""

    gesture: str
    action: Action | None
    obstacle: str
    now: bool
    """Whether the person should act now. It is false during "get ready"."""
    relax: bool = False
    """The gesture is still held from before. It counts only after a release, so `now` waits."""
    band: tuple[float, float] | None = None
    """The strength wanted. Except on a bridge, its upper end is infinite."""
    done: float = 0.0
    """How much of a hold is done, from 0 to 1."""
    lesson: str = ""


@dataclass(frozen=True, slots=True)
class RoundEvent:
    """Something that happened in a round, for the log, the sounds and the scene.

    "prompt" (act now), "accepted" (enough, let go), "miss", "fall" and "obstacle" name the `obstacle`, the `gesture`
    and, except in a calm zone, the `action`. "miss" adds a `reason`: late, early, weak, strong, let_go or tense.

    "obstacle" ends each attempt, by a fall or on the far side. It adds `passed`, `difficulty` and `seconds` (since the
    prompt), and where they apply `reason`, `helped` (it let the person through), `reaction_s` and `relax_s`.
    """

    kind: EventKind
    time: float
    detail: Detail = field(default_factory=dict)
