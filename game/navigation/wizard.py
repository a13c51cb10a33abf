"""Leads through the screens of the calibration wizard."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from clinic.log.records import Arm
from game.screens.calibration.armband import ArmScreen
from game.screens.calibration.cues import CueScreen
from game.screens.calibration.gestures import GesturesScreen
from game.screens.calibration.review import ReviewScreen
from game.screens.calibration.try_out import TryOutScreen
from game.screens.message import WaitScreen, show_error
from game.screens.name import NameScreen
from game.session.session import Session
from game.ui.screen import Callback
from game.ui.window import Window
from myosphere_core.errors import UserError
from myosphere_core.gestures import MAX_GESTURES, gesture_name, require_new_name
from recognizer.calibration import Calibration
from recognizer.calibration.wizard import Wizard


class WizardNavigator:
    """Shows the wizard's steps in order: arm, gestures, armband, cued holds, review and try-out.

    The stored calibration is not replaced until the patient presses "Keep". `show_armband(proceed, back)` shows the
    armband screen, and `done` is told whether a calibration was kept.
    """

    def __init__(
        self,
        window: Window,
        session: Session,
        show_armband: Callable[[Callback, Callback], object],
        done: Callable[[bool], object],
    ) -> None:
        self._window, self._session, self._show_armband, self._done = window, session, show_armband, done
        self._gestures: Sequence[str] = (*session.plan.gestures,) or session.gestures
        self._wizard = Wizard(self._gestures)

    def start(self) -> None:
        self._window.show(ArmScreen(self._window, self._session.patient.arm, self._take_arm, lambda: self._done(False)))

    def _take_arm(self, arm: Arm) -> None:
        session = self._session
        session.patient = replace(session.patient, arm=arm)
        if not session.calibrations.exists():  # With a calibration, the stored arm changes only at "Keep".
            session.store.set_arm(session.patient, arm)
        self._choose_gestures()

    def _choose_gestures(self) -> None:
        arm = self._session.patient.arm
        self._window.show(
            GesturesScreen(self._window, arm, self._gestures, self._take_gestures, self._invent, self.start)
        )

    def _invent(self, chosen: list[str]) -> None:
        self._gestures = chosen
        self._window.show(NameScreen(self._window, "Name your move", self._take_invented, self._choose_gestures))

    def _take_invented(self, text: str) -> None:
        name = gesture_name(text)
        require_new_name(name, ("0", *self._gestures))  # In many recordings, 0 stands for rest.
        if len(self._gestures) >= MAX_GESTURES:
            raise UserError(f"You have {MAX_GESTURES} moves already. Go back and take one away.")
        self._gestures = [*self._gestures, name]
        self._choose_gestures()

    def _take_gestures(self, chosen: list[str]) -> None:
        self._gestures = chosen
        self._show_armband(self._begin, self._choose_gestures)

    def _begin(self) -> None:
        self._wizard = Wizard(self._gestures)
        self._record()

    def _record(self) -> None:
        self._window.show(
            CueScreen(self._window, self._session, self._wizard.recorder, self._fit, self._choose_gestures)
        )

    def _fit(self) -> None:
        self._window.show(WaitScreen(self._window, self._wizard.finish, self._review, self._failed))

    def _failed(self, error: UserError) -> None:
        show_error(self._window, error, self._choose_gestures)

    def _review(self, calibration: Calibration) -> None:
        self._session.use(calibration)
        if self._wizard.faults:
            arm = self._session.patient.arm
            self._window.show(ReviewScreen(self._window, arm, self._wizard, self._redo, self._leave_out, self._try_out))
        else:
            self._try_out()

    def _redo(self) -> None:
        self._wizard.redo([fault.gesture for fault in self._wizard.faults])
        self._record()

    def _leave_out(self) -> None:
        self._wizard.leave_out(self._wizard.dispensable())
        self._fit()

    def _try_out(self) -> None:
        self._window.show(TryOutScreen(self._window, self._session, self._keep, self._choose_gestures))

    def _keep(self) -> None:
        # This raises if the patient has been deleted, so that nothing more is stored for them.
        self._session.store.patient(self._session.patient.id)
        try:
            self._session.calibrations.save(self._wizard.recording, self._wizard.gestures)
            self._session.store.set_arm(self._session.patient, self._session.patient.arm)
        except UserError as error:
            show_error(self._window, error, self._try_out)
        else:
            self._session.warmed_up = True
            self._done(True)
