"""The rules and physics of a round. They need no window, and the same commands always give the same round."""

from game.rules.controls import ACTIONS, STEP, Action
from game.rules.round import Prompt, Round, RoundEvent
from game.rules.sphere import Sphere

__all__ = ["ACTIONS", "STEP", "Action", "Prompt", "Round", "RoundEvent", "Sphere"]
