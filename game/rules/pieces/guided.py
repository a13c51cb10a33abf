"""`Piece`, which is a piece of a Guided level and the base of the other kinds' pieces.

Each validation message says how to put the level's file right.
"""

from difflib import get_close_matches
from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator

from myosphere_core.gestures import REST, gesture_name

Limits = dict[str, tuple[float, float]]
"""The lowest and the highest value of each setting."""

_LONG_RUN_UP: Limits = {"turn": (-60.0, 60.0), "rise": (-1.5, 1.5)}
_SHORT_RUN_UP: Limits = {"turn": (-30.0, 30.0), "rise": (-1.0, 1.0)}
_GUIDED_LIMITS: dict[str, Limits] = {
    "road": {"length": (4.0, 60.0), "turn": (-90.0, 90.0), "rise": (-3.0, 3.0)},
    "checkpoint": {},
    "hurdle": _LONG_RUN_UP,
    "gap": _LONG_RUN_UP | {"length": (2.0, 4.0)},
    "gate": _LONG_RUN_UP,
    "tunnel": _LONG_RUN_UP | {"length": (2.0, 9.0)},
    "grate": _LONG_RUN_UP | {"length": (3.0, 9.0)},
    "door": _LONG_RUN_UP,
    "ramp": _LONG_RUN_UP | {"length": (4.0, 16.0)},
    "bridge": _LONG_RUN_UP | {"length": (3.0, 9.0), "effort": (0.5, 1.0)},
    "switch": _SHORT_RUN_UP | {"length": (3.4, 6.0)},
    "calm": _SHORT_RUN_UP | {"length": (3.0, 9.0)},
}
KINDS = tuple(_GUIDED_LIMITS)


class Piece(BaseModel):
    """A road, a checkpoint or an obstacle. An obstacle's `turn` and `rise` shape the road that leads to it."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    LIMITS: ClassVar[dict[str, Limits]] = _GUIDED_LIMITS
    """The kinds of piece, each with the numbers that it may set."""
    ONLY_ROAD: ClassVar[tuple[str, ...]] = ("road", "checkpoint")
    """The kinds that ask nothing of the hand."""

    kind: str
    length: float | None = None
    turn: float = 0.0
    rise: float = 0.0
    effort: float | None = None
    gesture: str | None = None

    @classmethod
    def takes_gesture(cls, kind: str) -> bool:
        return kind not in (*cls.ONLY_ROAD, "calm")

    @classmethod
    def _is_number(cls, name: str | None) -> bool:
        return any(name in limits for limits in cls.LIMITS.values()) or name in ("length", "turn", "rise", "effort")

    @field_validator("kind")
    @classmethod
    def _known_kind(cls, kind: str) -> str:
        if kind not in cls.LIMITS:
            guess = get_close_matches(kind[:40], cls.LIMITS, n=1)
            remedy = f"Did you mean {guess[0]!r}?" if guess else f"Use one of: {', '.join(cls.LIMITS)}."
            raise ValueError(f"there is no piece called {kind[:40]!r}. {remedy}")
        return kind

    @field_validator("*", mode="before")
    @classmethod
    def _decimal_comma(cls, value: Any, info: ValidationInfo) -> Any:
        is_typed_number = isinstance(value, str) and cls._is_number(info.field_name)
        return value.replace(",", ".").replace("–", "-") if is_typed_number else value

    @field_validator("*")
    @classmethod
    def _within_range(cls, value: Any, info: ValidationInfo) -> Any:
        kind, name = info.data.get("kind"), str(info.field_name)
        if kind is None or value is None or not cls._is_number(name):
            return value
        limits = cls.LIMITS[kind].get(name)
        if limits is None:
            raise ValueError(f"a {kind} has no {name} to set. Remove it.")
        if not limits[0] <= value <= limits[1]:
            raise ValueError(f"a {kind} cannot have a {name} of {value:g}. Choose from {limits[0]:g} to {limits[1]:g}.")
        length = info.data.get("length")
        # A road may turn by 12 degrees, and rise by 0.375 m, for each metre of its length.
        if (
            kind == "road"
            and length
            and name in ("turn", "rise")
            and abs(value) > length * (12 if name == "turn" else 0.375)
        ):
            raise ValueError(f"a {name} of {value:g} is too sharp for so short a road. Make the road longer.")
        return value

    @field_validator("gesture", mode="before")
    @classmethod
    def _can_be_asked(cls, gesture: Any, info: ValidationInfo) -> str | None:
        kind = info.data.get("kind")
        if kind is None or gesture is None:
            return None
        if not cls.takes_gesture(kind):
            raise ValueError(f"a {kind} has no gesture to set. Remove it.")
        if not isinstance(gesture, str) or gesture_name(gesture) in ("", REST):
            raise ValueError("the gesture must be the name of a movement. Write it as 'gesture: fist'.")
        return gesture_name(gesture)
