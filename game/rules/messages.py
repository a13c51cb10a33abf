"""What a round tells the screen and the log."""

from dataclasses import dataclass, field
from typing import Literal

from myosphere_core.actions import Action

EventKind = Literal[
    "prompt",
    "accepted",
    "useful",
    "miss",
    "bump",
    "jump",
    "land",
    "star",
    "obstacle",
    "checkpoint",
    "fall",
    "respawn",
    "finished",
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
    and, except in a calm zone, the `action`. "miss" adds a `reason`: late, early, weak, strong, let_go, tense, wrong
    (with the gesture that was `made`), or in Drive wide (passed beside it), bump or fell.

    "useful" says that a hold had a purpose in the game, without which it is no repetition. It names the `gesture`, and
    `at`, a time of the round at which that hold was in force. It can come a few seconds after the hold has ended.

    "obstacle" ends each attempt, by a fall or on the far side. It adds `passed`, `difficulty` and `seconds` (since the
    prompt), and where they apply `reason`, `helped` (it let the person through), `reaction_s` and `relax_s`.
    """

    kind: EventKind
    time: float
    detail: Detail = field(default_factory=dict)
