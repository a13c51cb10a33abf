"""The endless course: one generated level (a leg) after another, until the day's dose is done."""

import random
from collections import Counter
from collections.abc import Mapping

from game.rules.controls import TAP
from game.rules.guided.obstacles import OBSTACLES
from game.rules.level import WORLDS, Level
from game.rules.pieces.guided import Piece
from myosphere_core.actions import Action

ENDLESS = "endless"

_MOST_REPETITIONS = 30  # One leg asks for no more than this.
_CHECKPOINT_EVERY, _CALM_EVERY = 3, 12  # These count obstacles.
_WIDEST_HEADING = 75  # The track stays within this many degrees of its first direction, so it cannot cross itself.


def endless_level(leg: int, seed: int, mapping: Mapping[str, Action], repetitions: int) -> Level:
    """Make leg number `leg`, counted from 0. It asks for each gesture equally often, and for each at least once."""
    if not mapping:
        raise ValueError("The endless course needs one or more gestures.")
    chance = random.Random(f"{seed} {leg}")
    count = max(min(repetitions, _MOST_REPETITIONS), len(mapping))
    gestures: list[str] = []
    while len(gestures) < count:
        turn = chance.sample(list(mapping), len(mapping))
        # The order is reversed if it would ask for the same gesture twice in a row.
        gestures += turn[::-1] if turn[:1] == gestures[-1:] else turn
    track: list[Piece] = []
    used: Counter[str] = Counter()
    heading = 0
    for index, gesture in enumerate(gestures[:count]):
        if index and index % _CALM_EVERY == 0:
            track.append(Piece(kind="calm"))
        if index and index % _CHECKPOINT_EVERY == 0:
            track.append(Piece(kind="checkpoint"))
        kind = min(_kinds_for(gesture, mapping), key=lambda kind: used[kind] + 1.5 * chance.random())
        used[kind] += 1
        bend = chance.choice([bend for bend in (-30, -20, 20, 30) if abs(heading + bend) <= _WIDEST_HEADING])
        heading += bend
        rise = chance.choice((-1, -1, -0.5, 0, 0.5, 1))
        track.append(Piece(kind=kind, turn=bend, rise=rise, gesture=gesture))
    return Level(id=ENDLESS, title="Endless", world=WORLDS[leg % len(WORLDS)], track=tuple(track))


def _kinds_for(gesture: str, mapping: Mapping[str, Action]) -> list[str]:
    """Return the kinds of obstacle for a gesture: those of its own action, and those whose action has no gesture."""
    holds = gesture != TAP or len(mapping) == 1
    return [
        name
        for name, kind in OBSTACLES.items()
        if kind.action == mapping[gesture]
        or (kind.action and kind.action not in mapping.values() and (holds or kind.quick))
        or (gesture == TAP and name == "gate")
    ]
