"""The five actions that a gesture can be given, after Nasri, Orts-Escolano and Cazorla (2020)."""

from typing import Literal, get_args

Action = Literal["accelerate", "reverse", "jump", "grow", "shrink"]
ACTIONS: tuple[Action, ...] = get_args(Action)
