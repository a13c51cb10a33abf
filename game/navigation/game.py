"""The game's way from screen to screen."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

from clinic import Patient, Store
from clinic.log.names import VISITOR, name_key
from game.levels import shipped_levels
from game.navigation.calibration import CalibrationFlow
from game.navigation.main_loop import run_to_the_end
from game.navigation.playing import PlayingFlow
from game.navigation.therapist import TherapistFlow
from game.navigation.warm_up import WarmUpFlow
from game.screens.calibration.band import BandScreen
from game.screens.menus.actions import ActionsScreen
from game.screens.menus.home import HomeScreen
from game.screens.menus.plan import NewPlanScreen
from game.screens.menus.players import PlayersScreen
from game.screens.menus.settings import SettingsScreen, apply_preferences
from game.screens.message import MessageScreen, attempt
from game.screens.name import NameScreen
from game.session.glove import GloveProvider
from game.session.preferences import Preferences
from game.session.session import Session
from game.system.absence import Absence
from game.system.keep_awake import Wakefulness
from game.ui.screen import Callback, Choice
from game.ui.window import Window
from myosphere_core.errors import UserError
from recognizer.live import GestureStream
from recognizer.live.any_effort import AnyEffort
from recognizer.published.catalogue import GUEST, PERSONAL
from recognizer.sources import ArmSource, MyoArmband, SimulatedArm


def simulated_stream() -> GestureStream:
    return GestureStream(ArmSource(SimulatedArm()))


class GameNavigator:
    """`stream` is the running stream that the game was started with; `keys` makes the one for "Play with keys".

    `add_icon` puts the game on the desktop, and is None if it is there.
    """

    def __init__(
        self,
        window: Window,
        store: Store,
        stream: GestureStream,
        keys: Callable[[], GestureStream] = simulated_stream,
        model: str = PERSONAL,
        gloves: GloveProvider | None = None,
        add_icon: Callback | None = None,
    ) -> None:
        self._window, self._store, self._stream, self._make_keys = window, store, stream, keys
        self._model, self._gloves, self._add_icon = model, gloves, add_icon
        self._therapist = TherapistFlow(window, store)
        if not isinstance(stream.source, ArmSource):
            window.gesture_menu.listen(stream)
        self._key_stream: GestureStream | None = None
        self._sitting: Session | None = None
        self._absence, self._wakefulness = Absence(store.clock), Wakefulness()
        self._last_seen: object = None

    def run(self, plan_file: Path | None = None) -> None:
        """The whole game, until its window is closed."""
        with closing(self):
            run_to_the_end(self._window, partial(self.open, plan_file), self.end, self.start, self.watch_for_absence)

    def open(self, plan_file: Path | None = None) -> None:
        if plan_file:
            self._therapist.open_plan(plan_file, None, self.open)
        elif len(patients := self._patients()) == 1:
            self.home(patients[0])
        else:
            self.start()

    def run_wizard(self, patient: Patient, refit: bool = False) -> bool:
        """Only the calibration wizard, or only the warm-up. Returns whether a calibration was kept."""
        outcomes: list[bool] = []

        def done(kept: bool) -> None:
            outcomes.append(kept)
            self._window.quit()

        sitting = self._sit(patient, self._stream)
        if refit:
            sitting.calibrations.gestures()  # Fails now if there is nothing to refit.
            warm_up = WarmUpFlow(self._window, sitting, partial(done, True), partial(done, False))
            self._fit_band(sitting, warm_up.start, partial(done, False))
        else:
            self._calibrate(sitting, done)
        with closing(self):
            run_to_the_end(self._window, partial(self._wakefulness.set, True), self.end, self._window.quit)
        return any(outcomes)

    def watch_for_absence(self) -> None:
        """After a long one the sitting ends, so that play starts with a new warm-up, in a new session."""
        screen, sitting = self._window.screen, self._sitting
        seen, self._last_seen = self._last_seen, (id(screen), sitting and sitting.played_since_rest_s)
        absence = self._absence.update(active=seen != self._last_seen)
        self._wakefulness.set(self._absence.is_present)
        if absence == "away" and sitting:
            self._window.show(None)
            self.start() if sitting.patient.name == VISITOR else self.home(sitting.patient)
        elif absence and screen:
            screen.woke()

    def start(self) -> None:
        self.end()
        self._stream.use(AnyEffort())
        apply_preferences(self._window, Preferences())
        self._window.show(
            PlayersScreen(
                self._window,
                self._patients(),
                self.home,
                self._ask_name,
                self._visit,
                self._guest,
                partial(self._therapist.open_pages, self.start),
                self._add_icon and partial(attempt, self._window, self._add_icon, self._icon_added, self.start),
            )
        )

    def home(self, patient: Patient) -> None:
        sitting = self._sit(patient, self._stream)
        self._therapist.collect_plans(partial(self._come_home, sitting))

    def close(self) -> None:
        self._window.gesture_menu.listen(None)
        with closing(self._therapist), closing(self._wakefulness):
            self.end()

    def end(self) -> None:
        sitting, stream, self._sitting, self._key_stream = self._sitting, self._key_stream, None, None
        try:
            if sitting:
                sitting.end()
        finally:
            if stream:
                stream.stop()

    def _patients(self) -> list[Patient]:
        return [patient for patient in self._store.patients() if patient.name != VISITOR and not patient.archived]

    def _sit(self, patient: Patient, stream: GestureStream, model: str | None = None) -> Session:
        self.end()
        self._sitting = Session(
            self._store, patient, stream, model or self._model, self._gloves, self._therapist.sender
        )
        apply_preferences(self._window, self._sitting.preferences)
        return self._sitting

    def _icon_added(self) -> None:
        self._add_icon = None
        message = "Myosphere is on your desktop now.\nNext time, start it from there."
        self._window.show(MessageScreen(self._window, "Done", message, ("✔", "OK", self.start)))

    def _ask_name(self) -> None:
        self._window.show(NameScreen(self._window, "What is your name?", self._add_player, self.start))

    def _add_player(self, name: str) -> None:
        if name_key(name) == name_key(VISITOR):
            raise UserError("That name is kept for visitors. Choose another.")
        if any(each.archived and name_key(each.name) == name_key(name) for each in self._store.patients()):
            raise UserError("That player is archived. Ask your therapist, or add an initial.")
        self._playing(self._sit(self._store.add_patient(name), self._stream)).start()

    def _visitor(self) -> Patient:
        """A log that was imported may have brought a second one, so the name alone is not enough."""
        found = (patient for patient in self._store.patients() if name_key(patient.name) == name_key(VISITOR))
        return next(found, None) or self._store.add_patient(VISITOR)

    def _visit(self) -> None:
        self._use_keys(self._visitor())

    def _guest(self) -> None:
        self._playing(self._sit(self._visitor(), self._stream, GUEST)).start()

    def _use_keys(self, patient: Patient) -> None:
        sitting = self._sit(patient, stream := self._make_keys())
        self._key_stream = stream
        stream.start()
        self._playing(sitting).start()

    def _playing(self, sitting: Session) -> PlayingFlow:
        home, fit_band, set_up = (partial(go, sitting) for go in (self._home, self._fit_band, self._set_up))
        return PlayingFlow(self._window, sitting, home, fit_band, set_up)

    def _come_home(self, sitting: Session) -> None:
        """By way of a new plan, if one is waiting."""
        home = partial(self._home, sitting)
        if waiting := self._store.plans.waiting(sitting.patient):
            accept = partial(attempt, self._window, partial(sitting.accept, waiting), home, home)
            self._window.show(NewPlanScreen(self._window, sitting.patient.arm, waiting.plan, accept, home))
        else:
            home()

    def _home(self, sitting: Session) -> None:
        sitting.refresh()
        if sitting.patient.name != VISITOR and sitting.stream is not self._stream:
            self.home(sitting.patient)
            return
        playing = self._playing(sitting)
        others: list[Choice] = [
            ("⚑", "Map", playing.show_map),
            ("⚙", "Settings", partial(self._settings, sitting)),
            ("✉", "Therapist", partial(self._therapist.show, sitting, partial(self._come_home, sitting))),
            ("✕", "Close", self._window.quit),
            ("☺", "Players", self.start),
        ]
        level = sitting.progress().next_level(shipped_levels()) or shipped_levels()[0]
        self._window.show(HomeScreen(self._window, sitting, level.world, playing.start, others))

    def _set_up(self, sitting: Session, then: Callback) -> None:
        def done(kept: bool) -> None:
            if kept:
                then()
            else:  # The try-out may have left a calibration running that was not kept.
                sitting.stream.use(AnyEffort())
                self._home(sitting)

        self._calibrate(sitting, done)

    def _calibrate(self, sitting: Session, done: Callable[[bool], object]) -> None:
        CalibrationFlow(self._window, sitting, partial(self._fit_band, sitting), done).start()

    def _fit_band(self, sitting: Session, proceed: Callback, back: Callback) -> None:
        source = sitting.stream.source
        other = partial(_next_armband, source) if isinstance(source, MyoArmband) else None
        keys = partial(self._use_keys, sitting.patient)
        self._window.show(BandScreen(self._window, sitting.stream, sitting.patient.arm, proceed, back, keys, other))

    def _settings(self, sitting: Session, focus: str = "text_size") -> None:
        apply_preferences(self._window, sitting.preferences)
        sitting.release_glove()
        again, home = partial(self._settings, sitting), partial(self._home, sitting)

        def save() -> None:
            sitting.refresh()
            attempt(self._window, partial(sitting.preferences.save, sitting.folder), home, home)

        others: list[Choice] = []
        if sitting.patient.name != VISITOR:
            others.append(("✚", "Set up my moves", partial(self._set_up, sitting, save)))
        if not sitting.plan.gestures and (sitting.warmed_up or not sitting.is_guest):  # A guest has no moves till then.
            others.append(
                ("⇄", "Moves and actions", lambda: self._window.show(ActionsScreen(self._window, sitting, again)))
            )
        self._window.show(SettingsScreen(self._window, sitting, again, others, save, focus))


def _next_armband(armband: MyoArmband) -> None:
    """Go round the armbands in range. The chosen one vibrates."""
    addresses = sorted(seen.address for seen in armband.nearby)
    later = [address for address in addresses if address > (armband.status.address or "")]
    if addresses:  # Or the patient's own would be forgotten, only because it is asleep.
        armband.choose((later or addresses)[0])
