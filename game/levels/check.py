"""Proves that a level can be finished, by playing it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from game.rules.difficulty import Difficulty
from game.rules.guided.course import Course
from game.rules.guided.round import GuidedRound
from game.rules.level import Level
from game.scripted.guided import GuidedPlayer
from game.scripted.player import Body, PlayerTraits
from myosphere_core.actions import ACTIONS, Action
from myosphere_core.errors import UserError

_ONE_GESTURE: dict[str, Action] = {"only": "jump"}
_FIVE_GESTURES: dict[str, Action] = {action: action for action in ACTIONS}
_LONGEST_PIECE_S = 40.0  # The check gives up after this many seconds of play for each piece.
_CLEARANCE = 5.0  # The middles of two stretches of track must be this many metres apart.
_SAME_STRETCH = 12  # Points within this many metres along the track belong to the same stretch.


@dataclass(frozen=True, slots=True)
class CheckResult:
    """How long a level takes, and how many repetitions it asks for, at the usual difficulty with no miss."""

    seconds: float
    repetitions: int


def check_level(level: Level) -> CheckResult:
    """Play the level with one gesture and with five, at the easiest and the hardest difficulty.

    Raises `UserError` if an obstacle cannot be passed, the basket is not reached, or the track crosses itself.
    """
    course = Course(level, _FIVE_GESTURES)
    if (distance := _crossing(course)) is not None:
        number = sum(obstacle.start < distance for obstacle in course.obstacles)
        raise UserError(f"{level.id}: the track runs into itself after obstacle {number}. Turn the other way there.")
    for mapping in (_ONE_GESTURE, _FIVE_GESTURES):
        for setting in (0.0, 1.0):
            _play(level, mapping, Difficulty(setting, adapt=False))
    seconds = _play(level, _FIVE_GESTURES, Difficulty(adapt=False))
    return CheckResult(seconds, sum(obstacle.action is not None for obstacle in course.obstacles))


def _play(level: Level, mapping: Mapping[str, Action], difficulty: Difficulty) -> float:
    """Let the scripted player play the level, and return the seconds that it took."""
    round, player = GuidedRound(level, mapping, difficulty), GuidedPlayer(Body(0, PlayerTraits(reaction_s=0.1)))
    while not round.finished and round.time < _LONGEST_PIECE_S * (len(level.track) + 1):
        intent = player.intent(round)
        round.step(*intent)  # The player decides every 20 ms, which is two steps.
        round.step(*intent)
    # Reaching the basket alone would prove nothing, since obstacles let everybody through in the end.
    for number, (obstacle, star) in enumerate(zip(round.course.obstacles, round.course.stars, strict=True), start=1):
        if obstacle.failures or not star.collected:
            where = f"obstacle {number} ({obstacle.kind}) cannot be passed at difficulty {difficulty.level:g}"
            raise UserError(f"{level.id}: {where}. Put a road before it, or change its length.")
    if not round.finished:
        raise UserError(f"{level.id}: the sphere does not reach the basket. End the track with a road.")
    return round.time


def _crossing(course: Course) -> float | None:
    """Return the first distance at which the track, seen from above, comes too close to an earlier part of itself."""
    distance = np.arange(0.0, course.basket_centre + 2)
    heading = np.zeros_like(distance)
    for road in course.roads:
        heading += np.radians(road.turn) * np.clip((distance - road.start) / (road.end - road.start), 0, 1)
    places = np.cumsum(np.exp(1j * heading))  # Each metre of track is a point in the complex plane.
    for index in range(_SAME_STRETCH + 1, len(places)):
        if np.abs(places[: index - _SAME_STRETCH] - places[index]).min() < _CLEARANCE:
            return float(distance[index])
    return None
