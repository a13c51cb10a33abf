"""The `Level` and `Piece` models. Each validation message says how to put the level's file right."""

from difflib import get_close_matches
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator

from game.rules.obstacles import OBSTACLES
from myosphere_core.gestures import REST, gesture_name

World = Literal["meadow", "canyon", "night"]
WORLDS: tuple[World, ...] = get_args(World)
MAX_PIECES = 100
KINDS = ("road", "checkpoint", *OBSTACLES)
_LENGTHS = {"road": (4.0, 60.0)} | {name: kind.length_range for name, kind in OBSTACLES.items() if kind.length_range}


def _limits(kind: str) -> dict[str, tuple[float, float] | None]:
    """Return the lowest and highest value of each setting of a kind of piece, or None where it has no such setting."""
    if kind == "checkpoint":
        return {}
    turn, rise = 90.0, 3.0
    if kind in OBSTACLES:  # A short run-up has room for less of a turn or a rise.
        turn, rise = (30.0, 1.0) if OBSTACLES[kind].run_up < 5 else (60.0, 1.5)
    effort = (0.5, 1.0) if kind == "bridge" else None
    return {"length": _LENGTHS.get(kind), "turn": (-turn, turn), "rise": (-rise, rise), "effort": effort}


class Piece(BaseModel):
    """A road, a checkpoint or an obstacle. An obstacle's `turn` and `rise` shape the road that leads to it."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    kind: str
    length: float | None = None
    turn: float = 0.0
    rise: float = 0.0
    effort: float | None = None
    gesture: str | None = None

    @field_validator("kind")
    @classmethod
    def _known_kind(cls, kind: str) -> str:
        if kind not in KINDS:
            guess = get_close_matches(kind[:40], KINDS, n=1)
            remedy = f"Did you mean {guess[0]!r}?" if guess else f"Use one of: {', '.join(KINDS)}."
            raise ValueError(f"there is no piece called {kind[:40]!r}. {remedy}")
        return kind

    @field_validator("length", "turn", "rise", "effort", mode="before")
    @classmethod
    def _decimal_comma(cls, value: Any) -> Any:
        return value.replace(",", ".").replace("–", "-") if isinstance(value, str) else value

    @field_validator("length", "turn", "rise", "effort")
    @classmethod
    def _within_range(cls, value: float | None, info: ValidationInfo) -> float | None:
        kind, name = info.data.get("kind"), str(info.field_name)
        if kind is None or value is None:
            return value
        limits = _limits(kind).get(name)
        if limits is None:
            raise ValueError(f"a {kind} has no {name} to set. Remove it.")
        if not limits[0] <= value <= limits[1]:
            raise ValueError(f"a {kind} cannot have a {name} of {value:g}. Choose from {limits[0]:g} to {limits[1]:g}.")
        length = info.data.get("length")
        # A road may turn by 12 degrees, and rise by 0.375 m, for each metre of its length.
        if kind == "road" and length and abs(value) > length * (12 if name == "turn" else 0.375):
            raise ValueError(f"a {name} of {value:g} is too sharp for so short a road. Make the road longer.")
        return value

    @field_validator("gesture", mode="before")
    @classmethod
    def _can_be_asked(cls, gesture: Any, info: ValidationInfo) -> str | None:
        kind = info.data.get("kind")
        if kind is None or gesture is None:
            return None
        if kind not in OBSTACLES or not OBSTACLES[kind].action:
            raise ValueError(f"a {kind} has no gesture to set. Remove it.")
        if not isinstance(gesture, str) or gesture_name(gesture) in ("", REST):
            raise ValueError("the gesture must be the name of a movement. Write it as 'gesture: fist'.")
        return gesture_name(gesture)


class Level(BaseModel):
    """A track to play. `id` is its file's name without the ending."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    id: str
    title: str = Field(min_length=1, max_length=40)
    world: World = "meadow"
    teach: bool = False
    """Prompts come with a few words of explanation, and one gesture is asked for at a time."""
    track: tuple[Piece, ...]

    @field_validator("title", mode="before")
    @classmethod
    def _one_line(cls, title: Any) -> Any:
        return " ".join(title.split()) if isinstance(title, str) else title

    @field_validator("world", mode="before")
    @classmethod
    def _known_world(cls, world: Any) -> Any:
        if not isinstance(world, str) or world.lower() not in WORLDS:
            raise ValueError(f"there is no such world. Use one of: {', '.join(WORLDS)}.")
        return world.lower()

    @field_validator("track")
    @classmethod
    def _is_an_exercise(cls, track: tuple[Piece, ...]) -> tuple[Piece, ...]:
        if len(track) > MAX_PIECES:
            raise ValueError(f"the track has more than {MAX_PIECES} pieces. Split it into two levels.")
        if not any(piece.kind in OBSTACLES for piece in track):
            raise ValueError("the track has no obstacle. Add one, such as '- hurdle'.")
        return track
