"""What is drawn over the track: the gesture asked for, the one recognized, and the progress."""

from game.rules import Action
from game.session.keys import KEY_NAMES
from game.session.play import Play
from game.ui import theme
from game.ui.screen import Screen
from game.ui.shapes import box
from game.ui.widgets import Bar, Label
from recognizer import REST
from recognizer.gestures import gesture_title

_ACTION_WORDS: dict[Action, str] = {
    "jump": "Jump",
    "accelerate": "Go fast",
    "reverse": "Go back",
    "grow": "Grow",
    "shrink": "Shrink",
}


class Hud:
    def __init__(self, screen: Screen, play: Play, arm: str, with_keys: bool) -> None:
        self._play, self._with_keys = play, with_keys
        self._side = screen.root.attach_new_node("side")
        self._frame = box(self._side, 0, 92, 296, 432, theme.ACCENT, 26)
        box(self._side, 0, 92, 280, 416, theme.NIGHT)
        self._when = Label(self._side, "", 0, 264, theme.LARGE, bold=True, width=256)
        self._hand = screen.hand(arm, 0, 112, 236, REST, self._side)
        self._asked = Label(self._side, "", 0, -36, theme.BODY, bold=True, width=256)
        self._effect = Label(self._side, "", 0, -82, theme.SMALL, theme.SOFT_TEXT, width=256)
        box(self._side, 0, -226, 280, 164, theme.GLASS)
        Label(self._side, "Your hand", 0, -174, theme.SMALL, theme.SOFT_TEXT)
        self._recognized = Label(self._side, "", 0, -222, theme.BODY, bold=True, width=256)
        self._strength = Bar(self._side, 0, -272, 236, 24)
        self._top = screen.root.attach_new_node("top")
        box(self._top, 60, 0, 680, 64, theme.GLASS)
        self._progress = Bar(self._top, -50, 0, 410, 18, theme.ACCENT)
        self._count = Label(self._top, "", 378, 0, theme.BODY, bold=True, align="right", width=200)

    def place(self, half_width: float, half_height: float) -> None:
        self._side.set_x(166 - half_width)
        self._top.set_z(half_height - 52)

    def update(self) -> None:
        play, prompt = self._play, self._play.round.prompt
        gesture = play.gesture_for(prompt.action) if prompt and not prompt.relax else REST
        acting = bool(prompt and prompt.now)
        self._frame.show() if acting else self._frame.hide()
        self._when.set(
            "Now!" if acting else "" if gesture == REST else "Get ready", theme.ACCENT if acting else theme.TEXT
        )
        self._hand.show(gesture)
        self._asked.set(gesture_title(gesture))
        if prompt and gesture != REST:
            self._effect.set(_ACTION_WORDS[prompt.action] + (f":  key {KEY_NAMES[prompt.action]}" * self._with_keys))
        else:
            self._effect.set("")
        self._recognized.set(gesture_title(play.command.gesture))
        self._strength.set(play.command.strength / 1.3)
        self._progress.set(play.round.progress)
        self._count.set(f"{play.repetitions} move{'s' * (play.repetitions != 1)}")
