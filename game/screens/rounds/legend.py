"""The legend of Drive and Carry: which gesture does what. It shows what the hand is doing, and asks for nothing."""

import math

from panda3d.core import NodePath

from game.hand.picture import HandPicture, merge_pictures
from game.rules.drive.round import DriveRound
from game.screens.rounds.column import INNER, StrengthGauge, backing, set_shown
from game.screens.rounds.pictograms import Pictogram
from game.session.keys import KeyArm, controls_of
from game.session.play import Play
from game.ui import theme
from game.ui.shapes import box
from game.ui.widgets import Label
from myosphere_core.gestures import REST

GENTLE_KEYS = "Tap, then hold: gentle"

_SIGNS = {"go": "accelerate", "back": "reverse"}  # Every other control has a pictogram of its own name.
_WORDS = {"close": "Pick up", "open": "Drop", "shrink": "Small", "grow": "Big"}
_ORDER = ("close", "open", "go", "jump", "left", "right", "shrink", "grow", "back")
_PITCH_X, _PITCH_Y = 112, 92
_ROW = 34  # A gauge or a line of small print has this height.


def sign_of(control: str) -> str:
    return _SIGNS.get(control, control)


class Legend:
    """A tile for each gesture. The one that is the command lights up, and gets a thick rim."""

    def __init__(self, parent: NodePath, play: Play, arm: str, keys: KeyArm | None) -> None:
        self._play, controls = play, controls_of(play.round)
        self.node = parent.attach_new_node("legend")
        rows = _rows(controls)
        size = {1: 1.7, 2: 1.35}.get(len(controls), 1.0) if len(rows) == len(controls) else 1.0
        gauge_y = -8 - len(rows) * _PITCH_Y * size - _ROW / 2
        self.height = -gauge_y + _ROW * (0.5 + 0.7 * bool(keys)) + 6
        backing(self.node, self.height)
        self.light, caps, pictures, words = map(self.node.attach_new_node, ("light", "key caps", "pictures", "words"))
        box(self.light, 0, 0, size * _PITCH_X - 2, size * _PITCH_Y - 2, theme.TEXT, 14)
        box(self.light, 0, 0, size * _PITCH_X - 10, size * _PITCH_Y - 10, theme.RAISED, 10)
        self.places = {
            gesture: ((place - (len(row) - 1) / 2) * _PITCH_X, -6 - (number + 0.5) * _PITCH_Y * size)
            for number, row in enumerate(rows)
            for place, gesture in enumerate(row)
        }
        for gesture, (x, y) in self.places.items():
            control, foot = controls[gesture], y - 31 * size
            HandPicture(pictures, arm, x - 18 * size, y + 11 * size, 66 * size, gesture)
            Pictogram(pictures, x + 31 * size, y + 15 * size, 38 * size, sign_of(control))
            if keys and (key := keys.key_name(gesture)):
                box(caps, x, foot, 74 * size, 20 * size, theme.SOFT_TEXT, 5)
                Label(words, key, x, foot, 17 * size, theme.NIGHT, bold=True, width=70 * size)
            else:
                Label(words, _WORDS.get(control, control.capitalize()), x, foot, 18 * size, bold=True, width=96 * size)
        Pictogram(pictures, 14 - INNER / 2, gauge_y, 28, "strength")
        caps.flatten_strong()
        merge_pictures(pictures)
        self.gauge = StrengthGauge(self.node, 18, gauge_y, INNER - 38)
        if keys:
            Label(words, GENTLE_KEYS, 0, gauge_y - 0.85 * _ROW, 17, theme.SOFT_TEXT, width=INNER)

    def update(self) -> None:
        play, prompt = self._play, self._play.round.prompt
        command = REST if play.paused or play.round.finished else play.command.gesture
        set_shown(self.light, place := self.places.get(command))
        if place:
            self.light.set_pos(place[0], 0, place[1])
        # Only a band with an upper end is marked, since a lower one alone would be a prompt.
        band = prompt.band if prompt and prompt.band and prompt.band[1] < math.inf else None
        strength = 0.0 if play.paused or play.round.finished else play.round.strength
        self.gauge.update(strength, band, right_gesture=command in self.places and self._is_no_wrong_move(command))

    def _is_no_wrong_move(self, command: str) -> bool:
        """Return whether effort with this gesture can win anything now. In Drive any can, while the sphere shines."""
        round, prompt = self._play.round, self._play.round.prompt
        if isinstance(round, DriveRound):
            return round.shining
        return bool(prompt and prompt.gesture == command and not prompt.relax)


def _rows(controls: dict[str, str]) -> list[list[str]]:
    """Return the gestures in rows of one or two, with left and right side by side as on the arrow keys."""
    gestures = sorted(controls, key=lambda gesture: _ORDER.index(controls[gesture]))
    if len(gestures) == 2 and "left" not in controls.values():
        return [[gesture] for gesture in gestures]  # These can be drawn larger.
    split = next((index for index, gesture in enumerate(gestures) if controls[gesture] == "left"), 0)
    return [
        part[start : start + 2] for part in (gestures[:split], gestures[split:]) for start in range(0, len(part), 2)
    ]
