"""Builds small Drive levels, and plays them by script or with fixed commands."""

from collections import deque

from game.rules.difficulty import USUAL, Difficulty
from game.rules.drive.round import DriveRound
from game.rules.level import Level
from game.rules.mapping import default_map
from game.scripted.drive import DrivePlayer
from game.scripted.player import Body

ONE, TWO, THREE = ("fist",), ("flexion", "extension"), ("fist", "flexion", "extension")
FIVE = (*THREE, "radial", "ulnar")
SEVEN = (*FIVE, "open", "pinch")


def round_of(*track, gestures=FIVE, difficulty=USUAL, adapt=False, arm="right", mapping=None):
    pieces = [{"kind": piece} if isinstance(piece, str) else piece for piece in track]
    level = Level(id="test", title="Test", kind="drive", track=pieces)
    return DriveRound(level, mapping or default_map(gestures), Difficulty(difficulty, adapt=adapt), arm)


def hold(round, control, seconds, strength=1.0):
    """Make the gesture of a control, or rest if that is None, and return the events."""
    gesture = round.hand.gesture_of(control) if control else "rest"
    return [event for _ in range(int(seconds * 100)) for event in round.step(gesture, strength)]


def play(round, player=None, longest_s=300):
    """The commands come 180 ms after the player's intent, as from the recognizer."""
    player, commands, events = player or DrivePlayer(Body()), deque([("rest", 0.0)] * 9), []
    while not round.finished and round.time < longest_s:
        commands.append(player.intent(round))
        command = commands.popleft()
        events += round.step(*command) + round.step(*command)
    return events


def details(events, kind, name):
    return [event.detail[name] for event in events if event.kind == kind]
