"""The rules and physics of a round. They need no window, and the same commands always give the same round."""

from game.rules.controls import ACTIONS, STEP, Action
from game.rules.difficulty import Difficulty
from game.rules.messages import Prompt, RoundEvent
from game.rules.round import Round
from game.rules.sphere import Sphere

__all__ = ["ACTIONS", "STEP", "Action", "Difficulty", "Prompt", "Round", "RoundEvent", "Sphere"]
