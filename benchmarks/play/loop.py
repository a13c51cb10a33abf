"""Plays a round without a window: the scripted player moves the arm, whose EMG the recognizer turns into commands."""

from collections.abc import Iterator

from game.rules.controls import STEP
from game.rules.guided.round import GuidedRound
from game.rules.messages import RoundEvent
from game.scripted.guided import GuidedPlayer
from myosphere_core.gestures import REST
from recognizer.live.stream import StreamingRecognizer
from recognizer.recording import RATE
from recognizer.sources.paced import Arm

_FRAME_S = 0.02
_BETWEEN_ROUNDS_S = 5


def play(round: GuidedRound, player: GuidedPlayer, arm: Arm, recognizer: StreamingRecognizer) -> Iterator[RoundEvent]:
    """Play until the basket is reached, for half an hour at most, with 20 ms of signal at a time as in the game."""
    arm.intend(REST)
    recognizer.feed(arm.produce(int(_BETWEEN_ROUNDS_S * RATE)))
    while not round.finished and round.time < 1800:
        arm.intend(*player.intent(round))
        [command] = recognizer.feed(arm.produce(int(_FRAME_S * RATE)))
        for _ in range(int(_FRAME_S / STEP)):
            yield from round.step(command.gesture, command.strength)
