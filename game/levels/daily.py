"""The daily course: a Drive level that is new each day, made of the pieces that the patient has met."""

import random
from collections.abc import Collection
from datetime import date

from game.rules.level import WORLDS, Level
from game.rules.pieces.drive import DrivePiece

DAILY = "daily/course"  # No file can have this name, so no level of one's own can be taken for it.

_OBSTACLES = 15
_ALWAYS_KNOWN = ("star", "pins")  # The first Drive level teaches these.
_FAVOURITES = 4  # A day has this many kinds besides stars, so that each course has a character of its own.
_WIDEST_HEADING = 70  # A track that never turns further than this from its first direction cannot cross itself.
_FORK_TURN = 80


def daily_level(day: date, known: Collection[str]) -> Level:
    """Return the day's course. It depends only on the day, and on which kinds of piece are `known`."""
    chance = random.Random(day.toordinal())
    others = [kind for kind in DrivePiece.LIMITS if kind in (*known, *_ALWAYS_KNOWN) and kind not in ("road", "star")]
    favourites = chance.sample(others, min(_FAVOURITES, len(others)))
    kinds: list[str] = []
    while len(kinds) < _OBSTACLES:
        turn = chance.sample([*favourites, "star", "star"], len(favourites) + 2)
        kinds += turn[::-1] if turn[:1] == kinds[-1:] else turn
    track, heading, side = [], 0.0, chance.choice((-1, 1))
    for kind in kinds[:_OBSTACLES]:
        limits, settings = DrivePiece.LIMITS[kind], dict[str, float]()
        if kind == "fork":
            settings["side"] = side = -1 if heading > 0 else 1
            heading += side * _FORK_TURN
        else:
            bends = [bend for bend in (-25, -15, 0, 15, 25) if abs(heading + bend) <= _WIDEST_HEADING]
            settings = {"turn": chance.choice(bends), "rise": chance.choice((-0.8, -0.4, 0.0, 0.0, 0.4))}
            heading += settings["turn"]
            if "side" in limits:
                side = -side if chance.random() < 0.8 else side
                settings["side"] = side * chance.choice((0.6, 0.8, 1.0))
        track.append(DrivePiece.model_validate({"kind": kind, **settings}))
    world = WORLDS[day.toordinal() % len(WORLDS)]
    return Level(id=DAILY, title="Daily Course", world=world, kind="drive", track=tuple(track))
