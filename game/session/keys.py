"""Keys that move the simulated arm, so that the real recognizer can be played without an armband.

Each key stands for one gesture. A key has no strength, so the player grades the effort by timing: it rises while the
key is held, and drops a step each time that the key is pressed again at once.
"""

from dataclasses import dataclass

from game.rules.carry.round import CarryRound
from game.rules.drive.round import DriveRound
from game.rules.mapping import GestureMap
from game.rules.round import Round
from myosphere_core.gestures import REST
from recognizer.sources import ArmSource

# Each control has its keys. The display names the first.
_DRIVE_KEYS: dict[str, tuple[str, ...]] = {
    "go": ("arrow_up",),
    "left": ("arrow_left",),
    "right": ("arrow_right",),
    "back": ("arrow_down",),
    "jump": ("space",),
    "shrink": ("m", "page_down"),
    "grow": ("b", "page_up"),
}
_CARRY_KEYS: dict[str, tuple[str, ...]] = {"close": ("arrow_up", "space"), "open": ("arrow_down",)}
_GUIDED_KEYS: dict[str, tuple[str, ...]] = {
    "accelerate": ("arrow_up",),
    "reverse": ("arrow_down",),
    "jump": ("space",),
    "shrink": ("arrow_left",),
    "grow": ("arrow_right",),
}
_KEY_NAMES = {"arrow_up": "▲", "arrow_down": "▼", "arrow_left": "◀", "arrow_right": "▶"}
_MAIN_CONTROLS = ("go", "close", "accelerate")
_MAIN_KEYS = ("enter", "mouse1")  # These make the main gesture, as a hand with only one gesture would.

_FIRST_EFFORT, _USUAL_EFFORT = 0.55, 1.0
_GENTLEST, _STRONGEST = 0.42, 1.3  # The recognizer often misses a gentler gesture.
_RISE, _CREEP = 0.65, 0.06  # The effort gains this much a second up to the usual one, and then this much.
_GENTLER = 0.68  # Pressing a key again multiplies its effort by this.
_AGAIN_S = 0.3  # A key counts as pressed again if it was up for less than this.
_SHORTEST_S = 0.45  # A tap of a key is drawn out to this, which is long enough for a repetition.
_SHORTEST_NUDGE_S = 0.14  # A tap that steers or rolls is only drawn out until the recognizer can see it.
_BRIDGE_S = 0.2  # A grip outlasts its key by this long, so that pressing again does not drop the sphere.


def controls_of(round: Round) -> dict[str, str]:
    """Return what each gesture does in this round. A gesture that does nothing is left out."""
    if isinstance(round, DriveRound):
        return dict(round.hand.controls)
    if isinstance(round, CarryRound):
        return {round.close_gesture: "close"} | ({round.open_gesture: "open"} if round.open_gesture else {})
    return dict(round.mapping)


@dataclass(slots=True)
class _Press:
    """A gesture that a key makes. Its effort rises quickly to `level`, which itself creeps up."""

    gesture: str
    key: str
    level: float
    effort: float
    shortest_s: float
    seconds: float = 0.0
    up_s: float | None = None
    """The seconds since the key was released, or None while it is down."""


class KeyArm:
    """Turns key presses into the simulated arm's gestures. The newest key that is down wins.

    The digits make the gestures of `mapping` in order. The other keys go by each gesture's control in `round`.
    """

    def __init__(self, arm: ArmSource, mapping: GestureMap, round: Round | None = None) -> None:
        self._arm, self._kind = arm, round.level.kind if round else "guided"
        self._controls: dict[str, str] = controls_of(round) if round else dict(mapping)
        table = {"guided": _GUIDED_KEYS, "drive": _DRIVE_KEYS, "carry": _CARRY_KEYS}[self._kind]
        self._gestures: dict[str, str] = {}
        for gesture, control in self._controls.items():
            self._gestures |= {key: gesture for key in table[control] if key not in self._gestures}
        self._gestures |= {str(number % 10): gesture for number, gesture in enumerate(mapping, start=1)}
        main = min(self._controls, key=lambda gesture: self._controls[gesture] not in _MAIN_CONTROLS)
        self._gestures |= dict.fromkeys(_MAIN_KEYS, main)
        self._presses: list[_Press] = []
        self._intended = REST

    def key_name(self, gesture: str) -> str:
        """Return the name of the key that makes this gesture, or an empty one if none does."""
        key = next((key for key, made in self._gestures.items() if made == gesture), "")
        return _KEY_NAMES.get(key, key.capitalize())

    def press(self, key: str) -> bool:
        """Start the key's gesture, and return whether the key is one that moves the arm."""
        if (gesture := self._gestures.get(key)) is None:
            return False
        before = next((press for press in self._presses if press.key == key), None)
        if before and before.up_s is None:
            return True  # The keyboard repeats a key that is held.
        control, takes_over = self._controls.get(gesture), self._intended not in (REST, gesture)
        shortest_s = _SHORTEST_S
        if self._kind == "drive" and control != "jump":
            shortest_s = _SHORTEST_NUDGE_S * (2 if takes_over else 1)  # The gesture before it must fade first.
        press = _Press(gesture, key, _USUAL_EFFORT, _FIRST_EFFORT, shortest_s)
        if takes_over or control == "jump":
            press.effort = _USUAL_EFFORT  # A gentle start would be recognized a tenth of a second later.
        elif before and before.up_s is not None and before.up_s < _AGAIN_S:
            press.level = max(before.level * _GENTLER, _GENTLEST)
            press.effort = min(before.effort, press.level)
        self._presses = [*(other for other in self._presses if other.up_s is None), press]
        self._move_arm()
        return True

    def release(self, key: str) -> None:
        for press in self._presses:
            if press.key == key and press.up_s is None:
                press.up_s = 0.0

    def update(self, dt: float) -> None:
        for press in self._presses:
            press.seconds += dt
            if press.up_s is None:
                press.level = min(press.level + _CREEP * dt, _STRONGEST)
                press.effort = min(press.effort + _RISE * dt, press.level)
            else:
                press.up_s += dt
        self._move_arm()

    def relax(self) -> None:
        self._presses.clear()
        self._intended = REST
        self._arm.intend(REST)

    def _move_arm(self) -> None:
        press = next((press for press in reversed(self._presses) if self._is_in_force(press)), None)
        if press:
            self._arm.intend(press.gesture, press.effort)
        elif self._intended != REST:  # While no key is used, a script can move the same arm.
            self._arm.intend(REST)
        self._intended = press.gesture if press else REST

    def _is_in_force(self, press: _Press) -> bool:
        if press.up_s is None:
            return True
        if press is not self._presses[-1]:
            return False
        bridged = self._controls.get(press.gesture) == "close" and press.up_s < _BRIDGE_S
        return bridged or press.seconds < press.shortest_s
