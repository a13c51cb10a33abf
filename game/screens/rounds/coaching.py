"""The two times at which the coach stops a round: a hand that stays clenched, and a gesture that keeps failing."""

from functools import partial

from game.hand.picture import HandPicture
from game.screens.rounds.column import set_shown
from game.screens.rounds.let_go import LetGoView
from game.screens.rounds.pause import PauseDialog
from game.session.coach import Coach
from game.session.let_go import LetGoHelp
from game.session.play import Play
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Callback, Choice, Screen
from game.ui.widgets import Label
from myosphere_core.gestures import REST, gesture_title


class CoachDialogs:
    """Fills the pause dialog. `go_on` resumes the round, and `stop` ends it."""

    def __init__(
        self,
        screen: Screen,
        session: Session,
        play: Play,
        coach: Coach,
        dialog: PauseDialog,
        go_on: Callback,
        stop: Callback,
        *,
        restart: Callback | None,
        recalibrate: Callback | None,
    ) -> None:
        self._sounds, self._session, self._play, self._coach = screen.window.sounds, session, play, coach
        self._dialog, self._go_on, self._stop = dialog, go_on, stop
        self._restart, self._recalibrate = restart, recalibrate
        self.let_go: LetGoHelp | None = None
        self.failing_gesture: str | None = None
        self._timed_out = False
        self._let_go_view = LetGoView(screen, session.patient.arm, calm=session.preferences.reduced_motion)
        self._let_go_view.node.reparent_to(dialog.node)
        self._offer = dialog.node.attach_new_node("offer")
        self._hand = HandPicture(self._offer, session.patient.arm, -250, 138, 270, REST)
        Label(self._offer, "A hard move today", 150, 214, theme.TITLE, bold=True, width=500)
        self._name = Label(self._offer, "", 150, 140, theme.LARGE, theme.ACCENT, bold=True, width=500)
        Label(self._offer, "That is all right.", 150, 72, theme.BODY, theme.SOFT_TEXT, width=500)

    @property
    def is_open(self) -> bool:
        return bool(self.let_go or self.failing_gesture)

    def step_in(self) -> bool:
        """Fill the dialog if the coach has a reason to stop the round, and return whether it has."""
        go_on: Choice = ("▶", "Go on", self._go_on)
        if self._coach.is_clenched:
            command = self._play.command
            self.let_go = LetGoHelp(command.gesture, command.strength, last_try=self._timed_out)
            self._dialog.ask("Let go", "", [go_on, ("■", "Stop", self._stop)], tall=True)
            self._sounds.play("rest")
            return True
        gesture = self._coach.take_failing_gesture()
        if not (gesture and (remedies := self._remedies(gesture))):
            return False
        self.failing_gesture = gesture
        self._hand.show(gesture)
        self._name.set(gesture_title(gesture))
        self._dialog.ask("A hard move", "", [*remedies, go_on], tall=True)
        self._sounds.play("attention")
        return True

    def update(self, dt: float) -> None:
        if not (help := self.let_go) or self._play.signal_lost:  # Without a signal, the hand would seem to rest.
            return
        had_let_go = help.has_let_go
        help.update(dt, self._play.command)
        if help.has_let_go and not had_let_go:
            self._sounds.play("passed")
        if help.is_over and help.last_try and not help.has_let_go:
            self._stop()  # This is the only way in which a hand that stays clenched can end a round without a key.
        elif help.is_over:
            self._go_on()

    def show(self, has_room: bool) -> None:
        """Draw the pictures, unless a fault of the armband needs the dialog's room."""
        self._let_go_view.update(self.let_go if has_room else None)
        set_shown(self._offer, self.failing_gesture and has_room)

    def dismiss(self) -> None:
        if self.let_go:
            self._timed_out = self.let_go.is_over and not self.let_go.has_let_go
            self._coach.helped_to_let_go(self.let_go.has_let_go)
        self.let_go = self.failing_gesture = None

    def _remedies(self, gesture: str) -> list[Choice]:
        remedies: list[Choice] = []
        if self._restart and len(self._play.mapping) > 1:
            remedies.append(("⇄", "Swap it", partial(self._swap, gesture, self._restart)))
        if self._recalibrate:
            remedies.append(("↻", "Set up", self._recalibrate))
        return remedies

    def _swap(self, gesture: str, restart: Callback) -> None:
        self._session.rest_gesture(gesture)
        restart()
