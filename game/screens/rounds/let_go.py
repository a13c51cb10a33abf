"""What a patient with a clenched hand sees: a hand that slowly opens, a circle to breathe with, and their strength."""

import math

from game.hand.pose import RELAXED, pose_for
from game.screens.rounds.column import StrengthGauge, set_shown
from game.screens.rounds.pictograms import Pictogram
from game.session.let_go import PATIENCE_S, LetGoHelp
from game.ui import theme
from game.ui.screen import Screen
from game.ui.shapes import arc
from game.ui.widgets import Label
from myosphere_core.gestures import REST

_IN_S, _OUT_S = 3.0, 5.0  # A calm breath goes out for longer than it comes in.
_COUNTDOWN_S = 8.0  # The seconds until the round goes on are shown only at the end, so that they hurry nobody.
_X = -250  # The hand is drawn here, beside the words.


class LetGoView:
    """Lies in the pause dialog, above its buttons."""

    def __init__(self, screen: Screen, arm: str, *, calm: bool) -> None:
        self.node = screen.root.attach_new_node("let go")
        self._calm = calm
        self._circle = self.node.attach_new_node("breath")
        self._circle.set_pos(_X, 0, 138)
        arc(self._circle, 150, 12, 1, theme.GOOD)
        self._hand = screen.hand(arm, _X, 138, 216, REST, self.node)
        self._headline = Label(self.node, "", 160, 244, theme.TITLE, bold=True, width=470)
        self._breath = Label(self.node, "", 160, 172, theme.LARGE, theme.GOOD, bold=True, width=470)
        self._tick = Pictogram(self.node, 160, 128, 120)
        self._effort = self.node.attach_new_node("effort")
        self._effort.set_pos(160, 0, 92)
        self._effort.set_scale(1.6, 1, 1.6)
        Pictogram(self._effort, -120, 0, 36, "gentler")
        self._gauge = StrengthGauge(self._effort, 22, 0, 230)
        self._countdown = Label(self.node, "", 160, 20, theme.SMALL, theme.SOFT_TEXT, width=470)
        self.node.hide()

    def update(self, help: LetGoHelp | None) -> None:
        set_shown(self.node, help)
        if help is None:
            return
        # It starts by breathing out, since that is when the hand opens.
        moment = help.seconds % (_OUT_S + _IN_S)
        breathing_out = moment < _OUT_S
        share = moment / _OUT_S if breathing_out else 1 - (moment - _OUT_S) / _IN_S
        emptied = 1.0 if help.has_let_go else (1 - math.cos(math.pi * share)) / 2
        size = 1 - (0.06 if self._calm else 0.18) * emptied
        self._circle.set_scale(size, 1, size)
        # The hand stays open while the breath comes in, because closing again would be the wrong thing to copy.
        opened = emptied if help.seconds < _OUT_S or help.has_let_go else 1.0
        self._hand.show_pose((pose_for(help.gesture) or pose_for("fist") or RELAXED).blend(RELAXED, opened))
        self._headline.set("Well done!" if help.has_let_go else "Let go slowly")
        self._breath.set("" if help.has_let_go else "Breathe out" if breathing_out else "Breathe in")
        self._tick.show("tick" if help.has_let_go else "")
        set_shown(self._effort, not help.has_let_go)
        self._gauge.update(help.strength, right_gesture=False)
        left_s = PATIENCE_S - help.seconds
        counting = 0 < left_s < _COUNTDOWN_S and not help.has_let_go
        self._countdown.set(f"{'Stopping' if help.last_try else 'Going on'} in {math.ceil(left_s)}" if counting else "")
