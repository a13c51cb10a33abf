"""The pieces of a Drive level. What each one asks of the hand is in `game.rules.drive`."""

from typing import Any, ClassVar, Literal, get_args

from pydantic import field_validator

from game.rules.pieces.guided import Limits, Piece

Surface = Literal["wood", "ice", "sand"]
SURFACES: tuple[Surface, ...] = get_args(Surface)

_SHAPE: Limits = {"turn": (-30.0, 30.0), "rise": (-0.8, 0.8), "width": (5.0, 14.0)}
_PLACED: Limits = _SHAPE | {"side": (-1.0, 1.0)}
_OPEN: Limits = _PLACED | {"length": (6.0, 16.0), "turn": (-60.0, 60.0), "rise": (-1.5, 1.5), "bank": (-12.0, 12.0)}


class DrivePiece(Piece):
    """A road or an obstacle. `turn` and `rise` shape the road that leads to it."""

    LIMITS: ClassVar[dict[str, Limits]] = {
        "road": _SHAPE | {"length": (4.0, 30.0), "turn": (-180.0, 180.0), "rise": (-4.0, 4.0), "bank": (-12.0, 12.0)},
        "star": _OPEN | {"sway": (0.0, 1.0)},
        "posts": _OPEN,
        "stop": _OPEN,
        "pins": _OPEN,
        "slow": _PLACED | {"turn": (-60.0, 60.0)},
        "follow": _SHAPE | {"turn": (-60.0, 60.0)},
        "narrow": _PLACED | {"turn": (-60.0, 60.0)},
        "fork": {"side": (-1.0, 1.0)},
        **dict.fromkeys(("hill", "gate", "crate", "hurdle", "gap", "size", "back"), _PLACED),
        **dict.fromkeys(("ferry", "slider"), _SHAPE),
    }
    ONLY_ROAD: ClassVar[tuple[str, ...]] = ("road",)

    side: float | None = None
    """Where across the track it stands, from -1 at the left to 1 at the right."""
    width: float | None = None
    """The track's width in metres, from this piece on."""
    bank: float = 0.0
    """The degrees by which the track leans to the right."""
    sway: float = 0.0
    """How far a star swings from side to side, as a share of the track's width."""
    surface: Surface = "wood"

    @field_validator("surface", mode="before")
    @classmethod
    def _known_surface(cls, surface: Any) -> Any:
        if not isinstance(surface, str) or surface.lower() not in SURFACES:
            raise ValueError(f"there is no such surface. Use one of: {', '.join(SURFACES)}.")
        return surface.lower()

    @classmethod
    def takes_gesture(cls, kind: str) -> bool:
        return False
