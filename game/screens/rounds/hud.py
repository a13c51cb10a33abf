"""What is drawn over the track: the gesture asked for, the one recognized, and today's count."""

import math

from panda3d.core import NodePath

from game.rules.messages import Prompt
from game.screens.calibration.fault_view import WarningStrip
from game.screens.words import ACTION_WORDS, dose_words
from game.session.keys import KEY_NAMES
from game.session.play import Play
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Screen
from game.ui.shapes import box
from game.ui.widgets import Bar, Label, star
from myosphere_core.gestures import REST, gesture_title

_FULL_STRENGTH = 1.5  # This strength fills the gauge.
_GAUGE = 240  # This is the gauge's width.


class StrengthGauge:
    """A bar that shows the strength, with brackets round the part that is wanted."""

    def __init__(self, parent: NodePath, y: float) -> None:
        self._bar = Bar(parent, 0, y, _GAUGE, 26)
        self._marks = [parent.attach_new_node("mark") for _ in range(2)]
        for mark, inwards in zip(self._marks, (1, -1), strict=True):
            box(mark, 0, y, 6, 46, theme.TEXT, 2)
            for edge in (-20, 20):
                box(mark, 5 * inwards, y + edge, 16, 6, theme.TEXT, 2)

    def update(self, strength: float, band: tuple[float, float] | None) -> None:
        self._bar.set(strength / _FULL_STRENGTH)
        for mark, limit in zip(self._marks, band or (0, math.inf), strict=True):
            mark.show() if 0 < limit < math.inf else mark.hide()
            mark.set_x(13 - _GAUGE / 2 + (_GAUGE - 26) * min(limit / _FULL_STRENGTH, 1))


class Hud:
    """The heads-up display. `sign` is 1 if its cards are on the right of the screen, and -1 if on the left."""

    def __init__(self, screen: Screen, session: Session, play: Play) -> None:
        self._play, self._with_keys = play, session.kind == "simulated"
        self.sign = 1 if session.preferences.side == "right" else -1
        self._side = screen.root.attach_new_node("side")
        self._frame = box(self._side, 0, 154, 298, 388, theme.ACCENT, 28)
        box(self._side, 0, 154, 280, 370, theme.NIGHT)
        self._when = Label(self._side, "", 0, 302, theme.LARGE, bold=True, width=256)
        self._hand = screen.hand(session.patient.arm, 0, 172, 210, REST, self._side)
        self._hand.prepare(play.mapping)
        self._asked = Label(self._side, "", 0, 46, theme.BODY, bold=True, width=256)
        self._effect = Label(self._side, "", 0, 6, theme.SMALL, theme.SOFT_TEXT, width=256)
        self._held = Bar(self._side, 0, -18, _GAUGE, 10, theme.ACCENT)
        box(self._side, 0, -130, 280, 156, theme.GLASS)
        Label(self._side, "Your hand", 0, -78, theme.SMALL, theme.SOFT_TEXT, width=256)
        self._recognized = Label(self._side, "", 0, -118, theme.BODY, bold=True, width=256)
        self._strength = StrengthGauge(self._side, -172)
        box(self._side, 0, -278, 280, 116, theme.GLASS)
        Label(self._side, "Today", 0, -244, theme.SMALL, theme.SOFT_TEXT)
        self._count = Label(self._side, "", 0, -280, theme.SMALL + 2, bold=True, width=256)
        self._dose = Bar(self._side, 0, -314, _GAUGE, 14)
        self._top = screen.root.attach_new_node("top")
        box(self._top, 0, 0, 720, 64, theme.GLASS)
        Label(self._top, play.round.level.title, -338, 0, theme.SMALL, bold=True, align="left", width=190)
        self._progress = Bar(self._top, 48, 0, 360, 16, theme.ACCENT)
        star(self._top, 266, 0, 19)
        self._stars = Label(self._top, "", 292, 0, theme.BODY, bold=True, align="left", width=60)
        self._stream, self._warning = session.stream, WarningStrip(self._top)
        self._warning.node.set_z(-66)
        self._banner = screen.root.attach_new_node("banner")
        box(self._banner, 0, 0, 760, 72, theme.GLASS, 24)
        self._words = Label(self._banner, "", 0, 0, theme.BODY + 4, bold=True, width=730)
        self._said, self._said_for = "", 0.0

    def place(self, half_width: float, half_height: float) -> None:
        self._side.set_x(self.sign * (half_width - 166))
        self._top.set_pos(-self.sign * 90, 0, half_height - 52)
        self._banner.set_pos(-self.sign * 150, 0, half_height - 130 if self._play.assist else 56 - half_height)

    def say(self, words: str, seconds: float = 1.6) -> None:
        """Show a few words in the banner for a while."""
        self._said, self._said_for = words, seconds

    def update(self, dt: float) -> None:
        play, prompt = self._play, self._play.round.prompt
        self._show_prompt(prompt)
        self._recognized.set(gesture_title(play.command.gesture))
        strength = play.command.strength if play.waits_for_glove or play.paused else play.round.strength
        self._strength.update(strength, prompt.band if prompt else None)
        self._progress.set(play.round.progress)
        self._stars.set(str(play.round.stars))
        self._count.set(dose_words(play.done_today, play.before.plan))
        self._dose.set(play.done_today / play.before.plan.dose)
        self._said_for -= dt
        words = self._said if self._said_for > 0 else prompt.lesson if prompt else ""
        if play.waits_for_glove:
            words = "Wait for the glove" if play.command.gesture == REST else "Keep holding. The glove helps."
        waiting = play.paused or play.resumes_in > 0
        # With a glove, the banner lies where the warning and the dialog do, so only one of them is shown.
        self._banner.hide() if not words or play.signal_lost or (waiting and play.assist) else self._banner.show()
        self._warning.show(None if waiting or (words and play.assist) else self._stream.warning)
        self._words.set(words)

    def _show_prompt(self, prompt: Prompt | None) -> None:
        gesture = prompt.gesture if prompt and not prompt.relax else REST
        if prompt and prompt.now and not (self._play.waits_for_glove and self._play.command.gesture == REST):
            self._frame.show()
            self._when.set("Now!", theme.ACCENT)
        else:
            self._frame.hide()
            self._when.set("" if gesture == REST else "Get ready", theme.TEXT)
        self._hand.show(gesture)
        self._asked.set(gesture_title(gesture))
        effect = ""
        if prompt and prompt.action and gesture != REST:
            effect = "Hold steady" if prompt.obstacle == "bridge" else ACTION_WORDS[prompt.action]
            effect += f":  key {KEY_NAMES[prompt.action]}" * self._with_keys
        self._effect.set(effect)
        self._held.node.show() if prompt and prompt.done else self._held.node.hide()
        self._held.set(prompt.done if prompt else 0)
