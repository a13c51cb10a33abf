"""The pieces of a Carry level. What each one asks of the hand is in `game.rules.carry`."""

from typing import Any, ClassVar, Literal, get_args

from pydantic import ValidationInfo, field_validator

from game.rules.pieces.guided import Limits, Piece

Into = Literal["basket", "cup", "cart"]
Mark = Literal["circle", "square", "triangle"]
MARKS: tuple[Mark, ...] = get_args(Mark)

_CHOICES: dict[str, tuple[str, ...]] = {"into": get_args(Into), "mark": MARKS}
_LONGEST_WITH_ROOM = 8.0  # The hand travels on beyond a cup, and a cart rolls further off, so both need room.
_SPHERE: Limits = {"length": (4.0, 10.0), "effort": (0.5, 1.2), "gust": (-0.4, 0.4)}


class CarryPiece(Piece):
    """One sphere to pick up, carry for `length` metres with about `effort`, and drop."""

    LIMITS: ClassVar[dict[str, Limits]] = dict.fromkeys(("ball", "heavy", "egg", "bubble", "scoop"), _SPHERE)
    ONLY_ROAD: ClassVar[tuple[str, ...]] = ()

    gust: float = 0.0
    """By how much the wanted effort changes on the way."""
    into: Into = "basket"
    mark: Mark | None = None
    """The sphere belongs in the one of several baskets that has this mark."""

    @field_validator("into", "mark", mode="before")
    @classmethod
    def _known_choice(cls, value: Any, info: ValidationInfo) -> Any:
        name = str(info.field_name)
        if value is None or value == cls.model_fields[name].default:
            return value
        if not isinstance(value, str) or value.lower() not in _CHOICES[name]:
            raise ValueError(f"'{name}' cannot be {str(value)[:40]!r}. Use one of: {', '.join(_CHOICES[name])}.")
        if info.data.get("kind") == "scoop":
            raise ValueError(f"a scoop always goes on the cone. Remove '{name}'.")
        if name == "into" and value.lower() != "basket" and (info.data.get("length") or 0) > _LONGEST_WITH_ROOM:
            raise ValueError(f"a {value} cannot stand so far off. Choose a length of {_LONGEST_WITH_ROOM:g} or less.")
        if name == "mark" and info.data.get("into", "basket") != "basket":
            raise ValueError("a sphere with a mark goes into the basket with that mark. Remove 'into'.")
        if name == "mark" and info.data.get("length") is not None:
            raise ValueError("the baskets with marks have their own places. Remove 'length'.")
        return value.lower()

    @classmethod
    def takes_gesture(cls, kind: str) -> bool:
        return False
