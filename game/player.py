"""A stand-in for a person at the screen: it decides which action to try, and when."""

import random

from game.rules import Action, Round, Sphere
from game.rules.sphere import NORMAL

_REACTION_MEAN, _REACTION_SPREAD, _FASTEST_REACTION = 0.25, 0.08, 0.08
_RELAX_SECONDS = 1.5
_SHORTEST_HOLD = 0.8
_PATIENCE_SECONDS = 1.6  # a hold that shows no effect for this long is given up and tried again


class ScriptedPlayer:
    """Watches the prompt and the sphere, reacts in 250 ± 80 ms, holds until told enough, then relaxes."""

    def __init__(self, seed: int = 0) -> None:
        self._random = random.Random(seed)
        self._round: Round | None = None
        self._forget()

    def _forget(self) -> None:
        self._shown: Action | None = None
        self._understood: Action | None = None
        self._holding: Action | None = None
        self._understood_at = self._rested_at = self._held_since = self._last_effect = 0.0

    def intent(self, round: Round) -> Action | None:
        """The action that the hand attempts now. Call it at every step; it only looks at the round."""
        if round is not self._round:
            self._round = round
            self._forget()
        now = round.time
        if round.finished:
            return None
        self._watch(round)
        if self._holding is None:
            if self._understood and now >= self._rested_at:
                self._holding = self._understood
                self._held_since = self._last_effect = now
        else:
            if _shows_effect(self._holding, round.sphere):
                self._last_effect = now
            done = self._understood != self._holding and now - self._held_since >= _SHORTEST_HOLD
            if done or now - self._last_effect > _PATIENCE_SECONDS:
                self._holding = None
                self._rested_at = now + _RELAX_SECONDS
        return self._holding

    def _watch(self, round: Round) -> None:
        """What the screen asks for is understood one reaction time after it changes."""
        prompt = round.prompt
        shown = prompt.action if prompt and prompt.now else None
        if shown != self._shown:
            self._shown = shown
            reaction = self._random.gauss(_REACTION_MEAN, _REACTION_SPREAD)
            self._understood_at = round.time + max(reaction, _FASTEST_REACTION)
        if round.time >= self._understood_at:
            self._understood = shown


def _shows_effect(action: Action, sphere: Sphere) -> bool:
    return {
        "accelerate": sphere.speed > 1.0,
        "reverse": sphere.speed < -0.1,
        "jump": False,  # a jump that is accepted takes the prompt away
        "grow": sphere.radius > NORMAL,
        "shrink": sphere.radius < NORMAL,
    }[action]
