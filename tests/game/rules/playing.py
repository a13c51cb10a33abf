import random
from collections import deque

from game.levels import Level, Piece
from game.rules.controls import STEP
from game.rules.difficulty import Difficulty
from game.rules.guided.round import GuidedRound
from game.scripted.guided import GuidedPlayer
from game.scripted.player import Body

FIVE = {"radial": "jump", "fist": "accelerate", "ulnar": "shrink", "extension": "grow", "flexion": "reverse"}
RESTING = ("rest", 0.0)


def round_of(*kinds, mapping=FIVE, difficulty=0.3, **settings):
    level = Level(id="test", title="Test", track=[Piece(kind=kind, **settings) for kind in kinds])
    return GuidedRound(level, mapping, Difficulty(difficulty, adapt=False))


def play(round, command, seconds=200, until=lambda round: round.finished):
    """Steps the round with `command`, a gesture and strength or a function of the round, and returns the events."""
    events = []
    for _ in range(int(seconds / STEP)):
        if until(round):
            break
        events += round.step(*(command(round) if callable(command) else command))
    return events


def attempts(events):
    return [event.detail for event in events if event.kind == "obstacle"]


def told_to_act(round):
    return round.prompt is not None and round.prompt.now


def sloppy(seed, delay):
    """A scripted player behind a late recognizer with dropouts of 200 ms and wrong commands of 150 ms."""
    player, chance = GuidedPlayer(Body(seed)), random.Random(seed)
    queue = deque([RESTING] * round(delay / STEP))
    glitch = deque()

    def command(round):
        queue.append(player.intent(round))
        meant = queue.popleft()
        if not glitch and chance.random() < STEP / 4:
            wrong = chance.choice([gesture for gesture in FIVE if not round.prompt or gesture != round.prompt.gesture])
            glitch.extend([RESTING] * 20 if chance.random() < 0.5 else [(wrong, 0.5)] * 15)
        return glitch.popleft() if glitch else meant

    return command
