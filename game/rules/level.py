"""The `Level` model. Each validation message says how to put the level's file right."""

from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, SerializeAsAny, TypeAdapter, ValidationInfo, field_validator

from game.rules.pieces.carry import CarryPiece
from game.rules.pieces.drive import DrivePiece
from game.rules.pieces.guided import Piece
from myosphere_core.level_kinds import LEVEL_KINDS, LevelKind

World = Literal["meadow", "canyon", "night"]
WORLDS: tuple[World, ...] = get_args(World)
MAX_PIECES = 100
PIECE_TYPES: dict[LevelKind, type[Piece]] = {"guided": Piece, "drive": DrivePiece, "carry": CarryPiece}
_TRACKS: dict[LevelKind, TypeAdapter[Any]] = {
    "guided": TypeAdapter(tuple[Piece, ...]),
    "drive": TypeAdapter(tuple[DrivePiece, ...]),
    "carry": TypeAdapter(tuple[CarryPiece, ...]),
}


class Level(BaseModel):
    """A track to play. `id` is its file's name without the ending."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    id: str
    title: str = Field(min_length=1, max_length=40)
    world: World = "meadow"
    teach: bool = False
    """Each new obstacle is shown and explained. In Guided play, one gesture is asked for at a time."""
    kind: LevelKind = "guided"
    track: tuple[SerializeAsAny[Piece], ...]

    @field_validator("kind", mode="before")
    @classmethod
    def _known_kind(cls, kind: Any) -> Any:
        if not isinstance(kind, str) or kind.lower() not in LEVEL_KINDS:
            raise ValueError(f"there is no such kind of level. Use one of: {', '.join(LEVEL_KINDS)}.")
        return kind.lower()

    @field_validator("track", mode="before")
    @classmethod
    def _pieces_of_its_kind(cls, track: Any, info: ValidationInfo) -> Any:
        kind = info.data.get("kind", "guided")
        return _TRACKS[kind].validate_python(track)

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
        if all(piece.kind in piece.ONLY_ROAD for piece in track):
            raise ValueError("the track has no obstacle. Add one, such as '- hurdle'.")
        return track
