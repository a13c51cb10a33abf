"""Proves that a level can be finished, by playing it."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from game.rules.difficulty import USUAL, Difficulty
from game.rules.drive.round import DriveRound
from game.rules.factory import new_round
from game.rules.guided.course import Course
from game.rules.level import Level
from game.rules.mapping import default_map
from game.rules.messages import RoundEvent
from game.rules.round import Round
from game.scripted.factory import new_player
from game.scripted.player import Body, PlayerTraits
from myosphere_core.actions import ACTIONS, Action
from myosphere_core.arrays import Floats
from myosphere_core.errors import UserError
from myosphere_core.gestures import DEFAULT_GESTURES, REST

_ONE_GESTURE: dict[str, Action] = {"only": "jump"}
_FIVE_GESTURES: dict[str, Action] = {action: action for action in ACTIONS}
_LONGEST_PIECE_S = 40.0  # The check gives up after this many seconds of play for each piece.
_GUIDED_HALF_WIDTH = 2.5  # A Guided track keeps this many metres clear on each side of its middle.
_SAME_STRETCH = 2.4  # Points that are less than this many track widths apart along the track are one stretch.
_RECOGNIZER_TICKS = 9  # In Drive the player allows for the recognizer's delay, so its commands come 180 ms late.


@dataclass(frozen=True, slots=True)
class CheckResult:
    """How long a level takes, and how many repetitions it asks for, at the usual difficulty."""

    seconds: float
    repetitions: int


def check_level(level: Level) -> CheckResult:
    """Play the level with one gesture and with five, at several difficulties.

    Raises `UserError` if an obstacle cannot be passed, the basket is not reached, or the track crosses itself.
    """
    _require_no_crossing(level)
    five = _FIVE_GESTURES if level.kind == "guided" else default_map(DEFAULT_GESTURES)
    for mapping in (_ONE_GESTURE, five):
        # The hardest Drive is meant to cost even a good player some stars, so it would prove nothing.
        for setting in (0.0,) if level.kind == "drive" else (0.0, 1.0):
            _play(level, mapping, setting)
    round, events = _play(level, five, USUAL)
    return CheckResult(round.time, sum(event.kind == "useful" for event in events))


def _play(level: Level, mapping: Mapping[str, Action], setting: float) -> tuple[Round, list[RoundEvent]]:
    round = new_round(level, mapping, Difficulty(setting, adapt=False))
    player, events = new_player(level.kind, Body(0, PlayerTraits(reaction_s=0.1))), []
    commands = deque([(REST, 0.0)] * _RECOGNIZER_TICKS * (level.kind == "drive"))
    while not round.finished and round.time < _LONGEST_PIECE_S * (len(level.track) + 1):
        commands.append(player.intent(round))
        command = commands.popleft()
        events += round.step(*command) + round.step(*command)  # The player decides every 20 ms, which is two steps.
    # Reaching the basket alone would prove nothing, since obstacles let everybody through in the end.
    outcomes = [event.detail for event in events if event.kind == "obstacle"]
    for number, outcome in enumerate(outcomes, start=1):
        if not outcome["passed"] and not (level.kind == "drive" and setting):
            where = f"obstacle {number} ({outcome['obstacle']}) cannot be passed at difficulty {setting:g}"
            raise UserError(f"{level.id}: {where}. Put a road before it, or change its length.")
    if not round.finished:
        raise UserError(f"{level.id}: the sphere does not reach the basket. End the track with a road.")
    return round, events


def _require_no_crossing(level: Level) -> None:
    if level.kind == "guided":
        guided = Course(level, _FIVE_GESTURES)
        distances = np.arange(0.0, guided.basket_centre + 2)
        headings = np.zeros_like(distances)
        for road in guided.roads:
            headings += np.radians(road.turn) * np.clip((distances - road.start) / (road.end - road.start), 0, 1)
        halves, starts = np.full_like(distances, _GUIDED_HALF_WIDTH), [each.start for each in guided.obstacles]
    elif level.kind == "drive":
        drive = DriveRound(level, default_map(DEFAULT_GESTURES), Difficulty()).course
        distances = np.arange(0.0, drive.length)
        headings = np.array([drive.line.frame(distance)[3] for distance in distances])
        halves, starts = np.zeros_like(distances), [each.start for each in drive.obstacles]
        for deck, _ in drive.decks():
            for metre in np.flatnonzero((deck.start <= distances) & (distances < deck.end)):
                halves[metre] = max(halves[metre], *map(abs, deck.edges_at(distances[metre])))
        # The inner edge of a bend must be at least a tenth as long as its middle, or the deck folds over itself.
        if len(folded := np.flatnonzero(np.abs(np.diff(headings)) * halves[1:] > 0.9)):
            where = f"the bend at obstacle {max(sum(start <= folded[0] for start in starts), 1)}"
            raise UserError(f"{level.id}: {where} is too sharp for so wide a track. Turn less, or make it longer.")
    else:
        return
    if (distance := _crossing(headings, halves)) is not None:
        number = sum(start < distance for start in starts)
        raise UserError(f"{level.id}: the track runs into itself after obstacle {number}. Turn the other way there.")


def _crossing(headings: Floats, half_widths: Floats) -> int | None:
    """Return the first metre at which the track, seen from above, overlaps an earlier part of itself."""
    places = np.cumsum(np.exp(1j * headings))  # Each metre of track is a point in the complex plane.
    stretch = round(_SAME_STRETCH * 2 * half_widths.max())
    for metre in range(stretch + 1, len(places)):
        earlier = slice(metre - stretch)
        if (np.abs(places[earlier] - places[metre]) < half_widths[earlier] + half_widths[metre]).any():
            return metre
    return None
