"""What every page can reach."""

from collections.abc import Callable
from dataclasses import dataclass

from flask import current_app

from clinic.log.store import Store

Levels = Callable[[], dict[str, str]]
"""Gives each level's title by its id. The clinic does not know the game, so it is told."""


@dataclass(frozen=True)
class Context:
    store: Store
    levels: Levels
    sample: bool


def current() -> Context:
    context: Context = current_app.extensions["myosphere"]
    return context
