"""Lays a Carry level out: where each sphere must go, and how firmly it wants to be held.

Places are in metres along the way, from the stand on which the spheres wait.
"""

from dataclasses import dataclass
from typing import Literal

from game.rules.carry.demands import USUAL_LENGTH
from game.rules.level import Level
from game.rules.pieces.carry import MARKS, CarryPiece, Mark

BasketKind = Literal["basket", "cup", "cart", "cone"]
SCOOPS_ON_A_CONE = 4
CART_TRIP = 2.6  # A cart rolls this many metres further off, and returns.

_EFFORTS = {"ball": 0.85, "heavy": 1.1, "egg": 0.68, "bubble": 0.6, "scoop": 0.8}
_EFFORT_RANGE = (0.5, 1.25)  # A gust keeps the effort within this. A weaker gesture is often not recognized.
_RADII: dict[BasketKind, float] = {"basket": 1.2, "cup": 0.8, "cart": 1.1, "cone": 0.8}
_MARKED_PLACES = {2: (5.0, 8.4), 3: (4.0, 7.0, 10.0)}
_PAST_A_CUP = 2.0  # A hand that does not open over a cup travels this many metres further.

# Each lesson is shown while the sphere is taken and carried. They are listed with the rarest idea first.
_LESSONS = {
    "mark": "Same shape, same basket",
    "cart": "Wait for the cart",
    "cup": "Only as far as the cup",
    "gust": "Wind! Follow the green",
    "lull": "Lighter now. Follow the green",
    "scoop": "Stack them. Hold steady",
    "bubble": "Very gently",
    "egg": "An egg. Hold it gently",
    "heavy": "Heavy. Hold it firmly",
    "long": "A long way. Keep holding",
    "ball": "Hold. Stay in the green",
}
_TIMES_TAUGHT = 2


@dataclass(frozen=True, slots=True)
class Basket:
    """Something to drop a sphere into. Baskets of the same kind and mark are one basket, which moves and fills."""

    kind: BasketKind
    place: float
    mark: Mark | None = None

    @property
    def name(self) -> str:
        return self.mark or self.kind

    @property
    def radius(self) -> float:
        """A sphere that is dropped within this distance of the middle goes in."""
        return _RADII[self.kind]


@dataclass(frozen=True, slots=True)
class Errand:
    """One sphere, and what is to be done with it."""

    kind: str
    effort: float
    later_effort: float
    """The effort that is wanted after the gust. Without a gust it equals `effort`."""
    baskets: tuple[Basket, ...]
    target: Basket
    stops: tuple[float, ...]
    """The hand lingers at each of these places, and stays at the last."""
    lesson: str


def lay_out(level: Level) -> list[Errand]:
    pieces = [piece for piece in level.track if isinstance(piece, CarryPiece)]
    used = {piece.mark for piece in pieces if piece.mark}
    # One basket would be no choice, so a level with a single mark gets a second basket.
    marks = sorted(sorted(MARKS, key=lambda mark: mark not in used)[: max(len(used), 2)], key=MARKS.index)
    marked = tuple(Basket("basket", place, mark) for place, mark in zip(_MARKED_PLACES[len(marks)], marks, strict=True))
    errands, ideas = [], []
    for piece in pieces:
        ideas.append(_idea(piece))
        taught = level.teach and ideas.count(ideas[-1]) <= _TIMES_TAUGHT
        errands.append(_errand(piece, marked, _LESSONS[ideas[-1]] if taught else ""))
    return errands


def _errand(piece: CarryPiece, marked: tuple[Basket, ...], lesson: str) -> Errand:
    length, effort = piece.length or USUAL_LENGTH, piece.effort or _EFFORTS[piece.kind]
    if piece.mark:
        baskets, target = marked, next(basket for basket in marked if basket.mark == piece.mark)
    else:
        target = Basket("cone" if piece.kind == "scoop" else piece.into, length)
        baskets = (target,)
    stops = tuple(basket.place for basket in baskets) + (target.place + _PAST_A_CUP,) * (target.kind == "cup")
    later_effort = min(max(effort + piece.gust, _EFFORT_RANGE[0]), _EFFORT_RANGE[1])
    return Errand(piece.kind, effort, later_effort, baskets, target, stops, lesson)


def _idea(piece: CarryPiece) -> str:
    applies = {
        "mark": piece.mark is not None,
        "gust": piece.gust > 0,
        "lull": piece.gust < 0,
        "long": (piece.length or USUAL_LENGTH) > USUAL_LENGTH + 1,
    }
    return next(idea for idea in _LESSONS if applies.get(idea) or idea in (piece.kind, piece.into))
