"""The game's way from screen to screen."""

from collections.abc import Callable
from functools import partial

from clinic import Patient, Store
from clinic.log.names import clean_name
from game.calibration_flow import CalibrationFlow
from game.levels import shipped_levels
from game.screens.band import BandScreen
from game.screens.home import HomeScreen
from game.screens.message import MessageScreen, WaitScreen
from game.screens.name import NameScreen
from game.screens.play import PlayScreen
from game.screens.players import PlayersScreen
from game.screens.results import ResultsScreen
from game.screens.settings import SettingsScreen
from game.session.play import Play
from game.session.sitting import Sitting
from game.ui.screen import Callback
from game.ui.window import Window
from game.warm_up_flow import WarmUpFlow
from recognizer import UserError
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.gestures import DEFAULT_GESTURES
from recognizer.live import GestureStream
from recognizer.published.catalogue import GUEST, PERSONAL
from recognizer.sources import ArmSource, MyoArmband, SimulatedArm

VISITOR = "Visitor"
"""The patient under whom guests and "Try with keys" are logged."""


def simulated_stream() -> GestureStream:
    return GestureStream(ArmSource(SimulatedArm()))


class Flow:
    """`stream` is the running stream that the game was started with; `keys` makes the one for "Play with keys"."""

    def __init__(
        self,
        window: Window,
        store: Store,
        stream: GestureStream,
        keys: Callable[[], GestureStream] = simulated_stream,
        model: str = PERSONAL,
    ) -> None:
        self._window, self._store, self._stream, self._make_keys = window, store, stream, keys
        self._model = model
        self._key_stream: GestureStream | None = None
        self._sitting: Sitting | None = None

    def run(self) -> None:
        """The whole game, until its window is closed."""
        self.start()
        self._run()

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
        self._run()
        return any(outcomes)

    def _run(self) -> None:
        try:
            self._window.run()
        finally:
            self._window.show(None)
            self.end()

    def start(self) -> None:
        self.end()
        patients = [patient for patient in self._store.patients() if patient.name != VISITOR]
        self._window.show(PlayersScreen(self._window, patients, self.home, self._ask_name, self._visit, self._guest))

    def home(self, patient: Patient) -> None:
        self._home(self._sit(patient, self._stream))

    def end(self) -> None:
        if self._sitting:
            self._sitting.end()
        if self._key_stream:
            self._key_stream.stop()
        self._sitting = self._key_stream = None

    def _sit(self, patient: Patient, stream: GestureStream, model: str | None = None) -> Sitting:
        self.end()
        self._sitting = Sitting(self._store, patient, stream, model or self._model)
        return self._sitting

    def _ask_name(self) -> None:
        self._window.show(NameScreen(self._window, "What is your name?", self._add_player, self.start))

    def _add_player(self, name: str) -> None:
        if clean_name(name).casefold() == VISITOR.casefold():
            raise UserError("That name is kept for visitors. Choose another.")
        self._set_up(self._sit(self._store.add_patient(name), self._stream))

    def _visitor(self) -> Patient:
        return self._store.find_patient(VISITOR) or self._store.add_patient(VISITOR)

    def _visit(self) -> None:
        self._use_keys(self._visitor())

    def _guest(self) -> None:
        self._prepare(self._sit(self._visitor(), self._stream, GUEST))

    def _use_keys(self, patient: Patient) -> None:
        sitting = self._sit(patient, stream := self._make_keys())
        self._key_stream = stream
        stream.start()
        self._load_and_play(sitting)

    def _home(self, sitting: Sitting) -> None:
        if sitting.patient.name == VISITOR:
            self.start()
        elif sitting.stream is not self._stream:
            self.home(sitting.patient)
        else:
            play, set_up, settings = (partial(go, sitting) for go in (self._prepare, self._set_up, self._settings))
            self._window.show(HomeScreen(self._window, sitting, play, set_up, settings, self.start))

    def _set_up(self, sitting: Sitting) -> None:
        self._calibrate(sitting, lambda kept: self._load_and_play(sitting) if kept else self._home(sitting))

    def _calibrate(self, sitting: Sitting, done: Callable[[bool], object]) -> None:
        CalibrationFlow(self._window, sitting, partial(self._fit_band, sitting), done).start()

    def _fit_band(self, sitting: Sitting, proceed: Callback, back: Callback) -> None:
        source = sitting.stream.source
        other = partial(_next_armband, source) if isinstance(source, MyoArmband) else None
        keys = partial(self._use_keys, sitting.patient)
        self._window.show(BandScreen(self._window, sitting.stream, sitting.patient.arm, proceed, back, keys, other))

    def _settings(self, sitting: Sitting) -> None:
        def save() -> None:
            self._attempt(sitting, partial(sitting.preferences.save, sitting.folder), partial(self._home, sitting))

        self._window.show(SettingsScreen(self._window, sitting.preferences, save))

    def _prepare(self, sitting: Sitting) -> None:
        home = partial(self._home, sitting)
        if sitting.arm or sitting.warmed_up:
            self._load_and_play(sitting)
        elif sitting.is_guest:
            self._fit_band(sitting, partial(self._load_and_play, sitting), home)
        elif sitting.calibrations.exists():
            warm_up = WarmUpFlow(self._window, sitting, partial(self._play, sitting), home)
            self._fit_band(sitting, partial(self._attempt, sitting, sitting.calibrations.gestures, warm_up.start), home)
        else:
            self._set_up(sitting)

    def _attempt(self, sitting: Sitting, work: Callback, then: Callback) -> None:
        def failed(error: UserError) -> None:
            self._window.show(MessageScreen.problem(self._window, error, partial(self._home, sitting)))

        self._window.show(WaitScreen(self._window, work, lambda _: then(), failed))

    def _load_and_play(self, sitting: Sitting) -> None:
        self._attempt(sitting, partial(_load, sitting), partial(self._play, sitting))

    def _play(self, sitting: Sitting) -> None:
        self._show_round(sitting, sitting.play(shipped_levels()[0]))

    def _show_round(self, sitting: Sitting, play: Play) -> None:
        def results() -> None:
            play.end()
            again, home = partial(self._play, sitting), partial(self._home, sitting)
            self._window.show(ResultsScreen(self._window, sitting, play, again, home))

        resume = partial(self._show_round, sitting, play)
        warm_up = WarmUpFlow(self._window, sitting, resume, resume)
        offer = None if sitting.arm else partial(self._fit_band, sitting, warm_up.start, resume)
        self._window.show(PlayScreen(self._window, sitting, play, results, offer))


def _load(sitting: Sitting) -> None:
    """The simulated arm needs no wizard: a twin of it follows the cues in a moment."""
    if sitting.arm and not sitting.calibrations.exists():
        sitting.calibrations.save(perform(SimulatedArm(sitting=1), wizard_cues(DEFAULT_GESTURES)), DEFAULT_GESTURES)
    sitting.load()


def _next_armband(armband: MyoArmband) -> None:
    """Go round the armbands in range. The chosen one vibrates."""
    addresses = sorted(seen.address for seen in armband.nearby)
    later = [address for address in addresses if address > (armband.status.address or "")]
    armband.choose(next(iter(later + addresses), None))
