"""Repetitions in a new patient's first 15 minutes, through the real screens, on the simulated arm.

The time includes the warm-up, whole rests, and eight seconds on every other screen.

usage: python -m benchmarks.game_dose
"""

import tempfile
from pathlib import Path

from clinic import Plan, Store
from game.flows.game import Flow
from game.player import ScriptedPlayer
from game.screens.message import WaitScreen
from game.screens.rounds.play import PlayScreen
from game.screens.rounds.rest import RestScreen
from game.screens.setup.cues import CueScreen
from game.ui.window import Window
from recognizer import REST
from recognizer.calibration import CalibrationStore
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.gestures import DEFAULT_GESTURES
from recognizer.live import GestureStream
from recognizer.recording import Samples
from recognizer.sources import ArmSource, ArmTraits, SimulatedArm, SourceStatus
from recognizer.sources.contract import SourceKind
from recognizer.sources.paced import ManualClock

_FRAME_S, _READING_S, _SESSION_S = 0.04, 8.0, 900.0


class _Worn:
    """The simulated arm passed off as an armband, so that the game takes a patient's way through its screens."""

    kind: SourceKind = "armband"
    status = SourceStatus("streaming")

    def __init__(self, arm: ArmSource) -> None:
        self._arm = arm

    def start(self) -> None:
        self._arm.start()

    def read(self, timeout: float) -> Samples:
        return self._arm.read(timeout)

    def stop(self) -> None:
        self._arm.stop()


def session(severity: float, reaction_s: float) -> int:
    clock, traits, player = ManualClock(), ArmTraits.impaired(severity), ScriptedPlayer(reaction_s=reaction_s)
    arm = ArmSource(SimulatedArm(traits), clock)
    with (
        tempfile.TemporaryDirectory() as home,
        Store(Path(home)) as store,
        Window(offscreen=True, size=(320, 180)) as window,
        GestureStream(_Worn(arm), threaded=False, clock=clock) as stream,
    ):
        patient = store.add_patient("Bench")
        wizard = perform(SimulatedArm(traits, sitting=1), wizard_cues(DEFAULT_GESTURES))
        CalibrationStore(store.patient_folder(patient)).save(wizard, DEFAULT_GESTURES)
        # The default plan in all but the dose, which would end the session early.
        store.plans.accept(store.plans.add(patient, Plan(dose=2000)))
        flow = Flow(window, store, stream)
        flow.home(patient)
        seen, seen_at = window.screen, 0.0
        while clock.now < _SESSION_S and (screen := window.screen):
            if screen is not seen:
                seen, seen_at = screen, clock.now
            if isinstance(screen, PlayScreen) and not screen.play.paused:
                arm.intend(*player.intent(screen.play.round))
            elif isinstance(screen, CueScreen):
                arm.intend(screen.recorder.cue.gesture)
            elif isinstance(screen, WaitScreen):
                screen.result.exception()
            else:
                arm.intend(REST)
                if clock.now - seen_at > (Plan().rest_seconds if isinstance(screen, RestScreen) else _READING_S):
                    screen.choose()
            clock.advance(_FRAME_S)
            stream.pump()
            window.update(_FRAME_S)
        flow.end()
        return sum(record.repetitions for record in store.rounds(patient))


if __name__ == "__main__":
    for name, severity, reaction_s in (("healthy", 0.0, 0.25), ("moderate", 0.5, 0.5)):
        print(f"simulated, {name}: {session(severity, reaction_s)} repetitions")
