"""A simulated patient who takes the usual way through the real screens, on a manual clock."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path

from clinic import Patient, Plan, Store
from game.navigation.game import GameNavigator
from game.screens.calibration.cues import CueScreen
from game.screens.message import WaitScreen
from game.screens.rounds.play import PlayScreen
from game.screens.rounds.rest import RestScreen
from game.scripted.factory import ScriptedPlayer, new_player
from game.scripted.player import Body, PlayerTraits
from game.session.play import Play
from game.ui.window import Window
from myosphere_core.gestures import DEFAULT_GESTURES, REST
from recognizer.calibration import CalibrationStore
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.live import GestureStream
from recognizer.sources import ArmSource, ArmTraits, SimulatedArm
from recognizer.sources.base import SourceKind
from recognizer.sources.paced import ManualClock

_READING_S = 8.0  # The patient spends this long on a screen before pressing its button.


class _PretendArmband:
    """A simulated arm that calls itself an armband, so that the game shows the armband check and the warm-up."""

    kind: SourceKind = "armband"

    def __init__(self, arm: ArmSource) -> None:
        self.start, self.read, self.stop, self.status = arm.start, arm.read, arm.stop, arm.status


class SimulatedPatient:
    """A patient who plays, follows cues, takes whole rest breaks, and spends eight seconds on every other screen."""

    def __init__(self, window: Window, store: Store, clock: ManualClock, severity: float, reaction_s: float) -> None:
        traits = ArmTraits.impaired(severity)
        self.window, self.store, self.clock = window, store, clock
        self.patient: Patient = store.add_patient("Bench")
        wizard = perform(SimulatedArm(traits, sitting=1), wizard_cues(DEFAULT_GESTURES))
        CalibrationStore(store.patient_folder(self.patient)).save(wizard, DEFAULT_GESTURES)
        # The default plan gets a higher dose, because its own would end the session early.
        store.plans.accept(store.plans.add(self.patient, Plan(dose=2000)))
        self._arm, self._body = ArmSource(SimulatedArm(traits), clock), Body(0, PlayerTraits(reaction_s))
        self._player: tuple[Play, ScriptedPlayer] | None = None
        self._stream = GestureStream(_PretendArmband(self._arm), threaded=False, clock=clock)
        self._stream.start()
        self.navigator = GameNavigator(window, store, self._stream)
        self.navigator.home(self.patient)
        self._seen, self._seen_at = window.screen, 0.0

    @property
    def playing(self) -> bool:
        return isinstance(self.window.screen, PlayScreen) and not self.window.screen.play.paused

    def react(self) -> None:
        """Do what the present screen asks for."""
        screen = self.window.screen
        if screen is not self._seen or self.playing:
            self._seen, self._seen_at = screen, self.clock.now
        if isinstance(screen, PlayScreen) and self.playing:
            if not self._player or self._player[0] is not screen.play:
                self._player = screen.play, new_player(screen.play.round.level.kind, self._body)
            self._arm.intend(*self._player[1].intent(screen.play.round))
        elif isinstance(screen, CueScreen):
            self._arm.intend(screen.recorder.cue.gesture)
        elif isinstance(screen, WaitScreen):
            screen.result.exception()  # This waits until the work in the background has ended.
        elif screen:
            self._arm.intend(REST)
            if self.clock.now - self._seen_at > (Plan().rest_seconds if isinstance(screen, RestScreen) else _READING_S):
                screen.choose()

    def frame(self, seconds: float) -> None:
        self.clock.advance(seconds)
        self._stream.pump()
        self.navigator.watch_for_absence()
        self.window.update(seconds)

    def repetitions(self) -> int:
        return sum(record.repetitions for record in self.store.rounds(self.patient))


@contextmanager
def simulated_patient(severity: float, reaction_s: float, offscreen: bool = True) -> Iterator[SimulatedPatient]:
    clock, morning = ManualClock(), datetime.now().astimezone().replace(hour=8)
    with (
        tempfile.TemporaryDirectory() as home,
        Store(Path(home), clock=lambda: morning + timedelta(seconds=clock.now)) as store,
        Window(offscreen=offscreen, size=(320, 180)) as window,
    ):
        patient = SimulatedPatient(window, store, clock, severity, reaction_s)
        yield patient
        patient.navigator.close()
