"""Keys that move the simulated arm, so that the real recognizer can be played without an armband."""

from game.rules import Action
from game.session.mapping import GestureMap
from recognizer import REST
from recognizer.sources import ArmSource

KEY_NAMES: dict[Action, str] = {"jump": "Space", "accelerate": "↑", "reverse": "↓", "shrink": "←", "grow": "→"}

_KEYS: dict[str, Action] = {
    "space": "jump",
    "arrow_up": "accelerate",
    "arrow_down": "reverse",
    "arrow_left": "shrink",
    "arrow_right": "grow",
}
_SHORTEST_S = 0.45  # A key can be tapped faster than a muscle can be recognized.


class KeyArm:
    def __init__(self, arm: ArmSource, mapping: GestureMap) -> None:
        self._arm = arm
        self._gestures = {
            key: gesture for key, action in _KEYS.items() for gesture in mapping if mapping[gesture] == action
        }
        self._gestures |= {str(number % 10): gesture for number, gesture in enumerate(mapping, start=1)}
        self._down: list[str] = []
        self._seconds_owed = 0.0
        self._moving = False

    def press(self, key: str) -> bool:
        """Whether the key is one of the arm's."""
        if key in self._gestures and key not in self._down:
            self._down.append(key)
            self._seconds_owed, self._moving = _SHORTEST_S, True
            self._arm.intend(self._gestures[key])
        return key in self._gestures

    def release(self, key: str) -> None:
        if key in self._down:
            self._down.remove(key)

    def update(self, dt: float) -> None:
        self._seconds_owed -= dt
        if self._moving and self._seconds_owed <= 0:
            self._moving = bool(self._down)
            self._arm.intend(self._gestures[self._down[-1]] if self._down else REST)

    def relax(self) -> None:
        self._down.clear()
        self._moving = False
        self._arm.intend(REST)
