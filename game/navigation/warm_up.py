"""The warm-up's way from screen to screen."""

from game.screens.calibration.cues import CueScreen
from game.screens.message import MessageScreen, WaitScreen, attempt
from game.session.session import Session
from game.ui.screen import Callback
from game.ui.window import Window
from myosphere_core.errors import UserError
from myosphere_core.gestures import gesture_title
from recognizer.calibration.cues import CuedRecorder, warm_up_cues
from recognizer.calibration.warm_up import WarmUpVerdict
from recognizer.fatigue.monitor import FatigueMonitor


class WarmUpFlow:
    """One hold of each gesture updates the calibration. `done` is called with the recognizer running."""

    def __init__(self, window: Window, sitting: Session, done: Callback, back: Callback) -> None:
        self._window, self._sitting, self._done, self._back = window, sitting, done, back

    def start(self) -> None:
        self._recorder = CuedRecorder(warm_up_cues(self._sitting.calibrations.gestures()))
        self._window.show(CueScreen(self._window, self._sitting, self._recorder, self._fit, self._back, "Warm-up"))

    def _fit(self) -> None:
        def refit() -> WarmUpVerdict:
            verdict = self._sitting.calibrations.refit(self._recorder.recording())
            self._sitting.load()
            self._sitting.fatigue = FatigueMonitor()  # Its fresh state belonged to the old position of the band.
            return verdict

        self._window.show(WaitScreen(self._window, refit, self._fitted, self._refused))

    def _fitted(self, verdict: WarmUpVerdict) -> None:
        if verdict.carried_over:
            self._offer_again(
                f"Hard to read today:\n{', '.join(map(gesture_title, verdict.carried_over))}", self._finish
            )
        else:
            self._finish()

    def _refused(self, error: UserError) -> None:
        self._offer_again(str(error), self._use_as_it_was)

    def _offer_again(self, message: str, carry_on: Callback) -> None:
        choices = ("↻", "Try again", self.start), ("▶", "Play anyway", carry_on)
        self._window.show(MessageScreen(self._window, "Warm-up", message, *choices))

    def _use_as_it_was(self) -> None:
        attempt(self._window, self._sitting.load, self._finish, self._back)

    def _finish(self) -> None:
        self._sitting.warmed_up = True
        self._done()
