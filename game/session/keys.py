"""Keys that move the simulated arm, so that the real recognizer can be played without an armband."""

import math

from game.rules.mapping import GestureMap
from game.rules.messages import Prompt
from myosphere_core.actions import Action
from myosphere_core.gestures import REST
from recognizer.sources import ArmSource

KEY_NAMES: dict[Action, str] = {"jump": "Space", "accelerate": "↑", "reverse": "↓", "shrink": "←", "grow": "→"}

_ACTIONS: dict[str, Action] = {
    "space": "jump",
    "arrow_up": "accelerate",
    "arrow_down": "reverse",
    "arrow_left": "shrink",
    "arrow_right": "grow",
}
_AS_ASKED = ("enter", "mouse1")  # These make whichever gesture is asked for, so one key or the mouse is enough.
_SHORTEST_S = 0.45  # A gesture lasts at least this long, since the recognizer would miss a quick tap of a key.


class KeyArm:
    """Turns key presses into the simulated arm's gestures.

    A key has no strength of its own, so the arm gives the effort that the prompt asks for.
    """

    def __init__(self, arm: ArmSource, mapping: GestureMap) -> None:
        self._arm, self._mapping = arm, mapping
        self._prompt: Prompt | None = None
        self._down: dict[str, str] = {}
        self._gesture = REST
        self._hold_left_s = 0.0

    def press(self, key: str) -> bool:
        """Start the key's gesture, and return whether the key is one that moves the arm."""
        if (gesture := self._gesture_of(key)) and key not in self._down:
            self._down[key] = self._gesture = gesture
            self._hold_left_s = _SHORTEST_S
            self._arm.intend(gesture, self._effort())
        return bool(gesture) or key in _AS_ASKED

    def release(self, key: str) -> None:
        self._down.pop(key, None)

    def update(self, dt: float, prompt: Prompt | None = None) -> None:
        self._prompt = prompt
        self._hold_left_s -= dt
        if self._gesture != REST and self._hold_left_s <= 0:
            self._gesture = next(reversed(self._down.values()), REST)
            self._arm.intend(self._gesture, self._effort())

    def relax(self) -> None:
        self._down.clear()
        self._gesture = REST
        self._arm.intend(REST)

    def _gesture_of(self, key: str) -> str | None:
        prompt = self._prompt
        if prompt and prompt.action and (key in _AS_ASKED or _ACTIONS.get(key) == prompt.action):
            return prompt.gesture
        numbered = {str(number % 10): gesture for number, gesture in enumerate(self._mapping, start=1)}
        return numbered.get(key) or next(
            (g for g, action in self._mapping.items() if action == _ACTIONS.get(key)), None
        )

    def _effort(self) -> float:
        low, high = (self._prompt and self._prompt.band) or (0.0, math.inf)
        return max(1.0, 1.3 * low) if math.isinf(high) else (low + high) / 2
