"""What a level is. Every check's message says how to put the file right."""

from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from game.rules.obstacles import OBSTACLES

MAX_PIECES = 100
KINDS = ("road", "checkpoint", *OBSTACLES)
_LENGTHS = {"road": (4.0, 60.0)} | {name: kind.length_range for name, kind in OBSTACLES.items() if kind.length_range}


class Piece(BaseModel):
    """A road, a checkpoint or an obstacle. An obstacle's `turn` and `rise` shape the road that leads to it."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    kind: str
    length: float | None = None
    turn: float = 0.0
    rise: float = 0.0

    @field_validator("kind")
    @classmethod
    def _known_kind(cls, kind: str) -> str:
        if kind not in KINDS:
            guess = get_close_matches(kind.lower(), KINDS, n=1)
            remedy = f"Did you mean {guess[0]!r}?" if guess else f"Use one of: {', '.join(KINDS)}."
            raise ValueError(f"there is no piece called {kind[:40]!r}. {remedy}")
        return kind

    @field_validator("length", "turn", "rise")
    @classmethod
    def _within_range(cls, value: float | None, info: ValidationInfo) -> float | None:
        kind, name = info.data.get("kind"), str(info.field_name)
        if kind is None or value is None:
            return value
        limits = {"length": _LENGTHS.get(kind), "turn": (-90.0, 90.0), "rise": (-3.0, 3.0)}[name]
        if limits is None or kind == "checkpoint":
            raise ValueError(f"a {kind} has no {name} to set. Remove it.")
        if not limits[0] <= value <= limits[1]:
            raise ValueError(f"a {kind} cannot have a {name} of {value:g}. Choose from {limits[0]:g} to {limits[1]:g}.")
        length = info.data.get("length")
        if kind == "road" and length and abs(value) > length * (12 if name == "turn" else 0.375):
            raise ValueError(f"a {name} of {value:g} is too sharp for so short a road. Make the road longer.")
        return value


class Level(BaseModel):
    """A level. `id` is its file's name without the ending."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    id: str
    title: str = Field(min_length=1, max_length=40)
    track: tuple[Piece, ...]

    @field_validator("title", mode="before")
    @classmethod
    def _one_line(cls, title: Any) -> Any:
        return " ".join(title.split()) if isinstance(title, str) else title

    @field_validator("track")
    @classmethod
    def _is_an_exercise(cls, track: tuple[Piece, ...]) -> tuple[Piece, ...]:
        if len(track) > MAX_PIECES:
            raise ValueError(f"the track has more than {MAX_PIECES} pieces. Split it into two levels.")
        if not any(piece.kind in OBSTACLES for piece in track):
            raise ValueError("the track has no obstacle. Add one, such as '- hurdle'.")
        return track
