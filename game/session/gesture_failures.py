"""Finds the gestures that are asked for again and again, and never come."""

from collections.abc import Iterable

from game.rules.messages import Prompt

_FAILED_ATTEMPTS = 3  # A gesture keeps failing after this many attempts in a row without it.
_FAILED_S = 30.0  # It also does once it has been asked for this long in vain.
_MADE_S = 0.4  # A gesture that has been the command for this long while it was asked for has been made.


class GestureFailures:
    """Counts how each gesture has failed since it was last made."""

    def __init__(self, gestures: Iterable[str]) -> None:
        self._attempts = dict.fromkeys(gestures, 0)
        self._in_vain_s = dict.fromkeys(self._attempts, 0.0)
        self._made_s = dict.fromkeys(self._attempts, 0.0)
        self._reported: set[str] = set()

    def watch(self, dt: float, prompt: Prompt | None, command: str) -> None:
        if not (prompt and prompt.now and prompt.gesture in self._attempts):
            return
        gesture = prompt.gesture
        if command != gesture:
            self._in_vain_s[gesture] += dt
            return
        self._made_s[gesture] += dt
        if self._made_s[gesture] >= _MADE_S:
            self.succeeded(gesture)

    def succeeded(self, gesture: str) -> None:
        if gesture in self._attempts:
            self._attempts[gesture], self._in_vain_s[gesture], self._made_s[gesture] = 0, 0.0, 0.0

    def failed(self, gesture: str, gave_way: bool) -> None:
        """Count a failed attempt. One at which the obstacle `gave_way` was several tries, and counts twice."""
        if gesture in self._attempts:
            self._attempts[gesture] += 1 + gave_way
            self._made_s[gesture] = 0.0

    def take(self) -> str | None:
        for gesture, attempts in self._attempts.items():
            if gesture not in self._reported and (
                attempts >= _FAILED_ATTEMPTS or self._in_vain_s[gesture] >= _FAILED_S
            ):
                self._reported.add(gesture)
                return gesture
        return None
