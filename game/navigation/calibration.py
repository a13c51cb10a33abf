"""The calibration wizard's way from screen to screen."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from clinic.log.records import Arm
from game.screens.calibration.arm import ArmScreen
from game.screens.calibration.cues import CueScreen
from game.screens.calibration.moves import MovesScreen
from game.screens.calibration.review import ReviewScreen
from game.screens.calibration.try_out import TryOutScreen
from game.screens.message import WaitScreen, explain
from game.screens.name import NameScreen
from game.session.session import Session
from game.ui.screen import Callback
from game.ui.window import Window
from myosphere_core.errors import UserError
from myosphere_core.gestures import MAX_GESTURES, gesture_name, require_new_name
from recognizer.calibration import Calibration
from recognizer.calibration.wizard import Wizard


class CalibrationFlow:
    """Arm, moves, band, cued holds, review, try-out. Nothing is replaced before "Keep".

    `fit_band` shows the band screen with the ways on and back, and `done` is told whether a calibration was kept.
    """

    def __init__(
        self,
        window: Window,
        sitting: Session,
        fit_band: Callable[[Callback, Callback], object],
        done: Callable[[bool], object],
    ) -> None:
        self._window, self._sitting, self._fit_band, self._done = window, sitting, fit_band, done
        self._gestures: Sequence[str] = (*sitting.plan.gestures,) or sitting.gestures
        self._wizard = Wizard(self._gestures)

    def start(self) -> None:
        self._window.show(ArmScreen(self._window, self._sitting.patient.arm, self._take_arm, lambda: self._done(False)))

    def _take_arm(self, arm: Arm) -> None:
        sitting = self._sitting
        sitting.patient = replace(sitting.patient, arm=arm)
        if not sitting.calibrations.exists():  # One that exists belongs to the stored arm.
            sitting.store.set_arm(sitting.patient, arm)
        self._choose_moves()

    def _choose_moves(self) -> None:
        arm = self._sitting.patient.arm
        self._window.show(MovesScreen(self._window, arm, self._gestures, self._take_moves, self._invent, self.start))

    def _invent(self, chosen: list[str]) -> None:
        self._gestures = chosen
        self._window.show(NameScreen(self._window, "Name your move", self._take_invented, self._choose_moves))

    def _take_invented(self, text: str) -> None:
        name = gesture_name(text)
        require_new_name(name, ("0", *self._gestures))  # In many recordings, 0 stands for rest.
        if len(self._gestures) >= MAX_GESTURES:
            raise UserError(f"You have {MAX_GESTURES} moves already. Go back and take one away.")
        self._gestures = [*self._gestures, name]
        self._choose_moves()

    def _take_moves(self, chosen: list[str]) -> None:
        self._gestures = chosen
        self._fit_band(self._begin, self._choose_moves)

    def _begin(self) -> None:
        self._wizard = Wizard(self._gestures)
        self._record()

    def _record(self) -> None:
        self._window.show(CueScreen(self._window, self._sitting, self._wizard.recorder, self._fit, self._choose_moves))

    def _fit(self) -> None:
        self._window.show(WaitScreen(self._window, self._wizard.finish, self._review, self._failed))

    def _failed(self, error: UserError) -> None:
        explain(self._window, error, self._choose_moves)

    def _review(self, calibration: Calibration) -> None:
        self._sitting.use(calibration)
        if self._wizard.findings:
            arm = self._sitting.patient.arm
            self._window.show(ReviewScreen(self._window, arm, self._wizard, self._redo, self._leave_out, self._try_out))
        else:
            self._try_out()

    def _redo(self) -> None:
        self._wizard.redo([finding.gesture for finding in self._wizard.findings])
        self._record()

    def _leave_out(self) -> None:
        self._wizard.leave_out(self._wizard.dispensable())
        self._fit()

    def _try_out(self) -> None:
        self._window.show(TryOutScreen(self._window, self._sitting, self._keep, self._choose_moves))

    def _keep(self) -> None:
        self._sitting.store.patient(self._sitting.patient.id)  # Raises, so as to store nothing of a deleted patient.
        try:
            self._sitting.calibrations.save(self._wizard.recording, self._wizard.gestures)
            self._sitting.store.set_arm(self._sitting.patient, self._sitting.patient.arm)
        except UserError as error:
            explain(self._window, error, self._try_out)
        else:
            self._sitting.warmed_up = True
            self._done(True)
