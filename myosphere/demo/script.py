"""What the scripted player does. Everything runs on a manual clock, so a seed fixes the whole demo."""

from collections.abc import Callable
from typing import Self

from clinic import Patient, Plan, Store
from exo import Glove
from game.levels import Level
from game.rules.difficulty import Difficulty
from game.rules.round import Round
from game.screens.calibration.band import BandScreen
from game.screens.calibration.cues import CueScreen
from game.screens.calibration.try_out import TryOutScreen
from game.screens.rounds.play import PlayScreen
from game.screens.rounds.results import ResultsScreen
from game.scripted_player import ScriptedPlayer
from game.session.play import Play
from game.session.session import Session
from myosphere.demo.performers import Performer
from myosphere.demo.stage import Stage
from myosphere.glove.provider import ExoGloveProvider
from myosphere_core.gestures import REST, GestureEvent
from myosphere_core.glove import FINGERS
from recognizer import Recording
from recognizer.calibration.cues import CuedRecorder, wizard_cues
from recognizer.live import GestureStream
from recognizer.live.cue_run import CueRun
from recognizer.sources import ArmSource
from recognizer.sources.paced import ManualClock

_FRAME_S = 0.02
_LONGEST_ROUND_S = 1200.0


def _stay() -> None:
    """The script, not a button, moves the demo on."""


class _DemoGloves(ExoGloveProvider):
    """A simulated glove gets made-up limits of its own. The patient's plan is neither used nor changed."""

    def open(self, port: str, plan: Plan, events: Callable[[], list[GestureEvent]]) -> Glove:
        kind, fingers = ("linear", FINGERS[1:]) if port == "sim:linear" else ("soft", FINGERS)
        glove = {"kind": kind, "mode": "assist", "limits": dict.fromkeys(fingers, (0.1, 0.8))}
        return super().open(port, Plan.model_validate({"glove": glove}), events)


class Demo:
    def __init__(
        self,
        store: Store,
        patient: Patient,
        performer: Performer,
        stage: Stage,
        seed: int = 0,
        model: str = "personal",
        glove: str | None = None,
    ) -> None:
        self._performer, self._stage, self._window = performer, stage, stage.window
        self._clock = ManualClock()
        self._arm = ArmSource(performer.arm, self._clock)
        self._stream = GestureStream(self._arm, threaded=False, clock=self._clock)
        self._gloves = _DemoGloves(glove, self._clock)
        self._sitting = Session(store, patient, self._stream, model, self._gloves)
        self._sitting.preferences.glove = ""  # Never the patient's real one.
        self._player = ScriptedPlayer(seed)

    def __enter__(self) -> Self:
        self._stream.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._sitting.end()
        self._stream.stop()

    def calibrate(self) -> None:
        window, sitting, gestures = self._window, self._sitting, self._performer.gestures
        if window:
            window.show(BandScreen(window, self._stream, sitting.patient.arm, _stay, _stay))
        self._hold(REST, 1.5)
        self._hold(gestures[0], 1.0, "band")
        self._hold(REST, 1.0)
        recording = self._performer.calibration or self._follow_cues()
        sitting.calibrations.save(recording, gestures)
        sitting.load()
        if window:
            window.show(TryOutScreen(window, sitting, _stay, _stay))
        for gesture in gestures:
            self._hold(REST, 1.5)
            self._hold(gesture, 1.5, "try-out" if gesture == gestures[-1] else None)
        self._hold(REST, 1.5)

    def play(self, level: Level) -> Round:
        window, play = self._window, self._sitting.play(level, Difficulty(adapt=False))
        if play.assist:
            self._hold(REST, 0.5)
            play.assist.ask()
        if window:
            window.show(PlayScreen(window, self._sitting, play, _stay))
        prompted_at = 0.0
        while not play.round.finished and play.time < _LONGEST_ROUND_S:
            self._arm.intend(*self._player.intent(play.round))
            self._frame(play)
            if play.paused and window and window.screen:  # It offers a rest, and the script takes it.
                self._hold(REST, 3.0, "pause")
                window.screen.choose()
            prompt = play.round.prompt
            if not (prompt and prompt.now):
                prompted_at = play.round.time
            elif play.assist and play.assist.glove.state.helping and play.time - play.round.time > 2:
                self._stage.picture("glove")
            elif play.round.time - prompted_at > 0.3:
                self._stage.picture(f"{level.world}-{prompt.obstacle}")
        play.end()
        self._hold(REST, 1.2, f"{level.id}-end")
        if window:
            window.show(ResultsScreen(window, self._sitting, play, [("▶", "Next", _stay), ("⌂", "Home", _stay)]))
        self._hold(REST, 3.0, f"{level.id}-results")
        return play.round

    def _follow_cues(self) -> Recording:
        recorder = CuedRecorder(wizard_cues(self._performer.gestures))
        run = None if self._window else CueRun(self._stream, recorder)
        if self._window:
            self._window.show(CueScreen(self._window, self._sitting, recorder, _stay, _stay))
        while not recorder.done:
            self._frame()
            if run:
                run.update()
            if recorder.seconds_left < 2:
                self._stage.picture("calibration-rest" if recorder.cue.gesture == REST else "calibration-hold")
        if run:
            run.close()
        return recorder.recording()

    def _hold(self, gesture: str, seconds: float, picture: str | None = None) -> None:
        self._arm.intend(gesture)
        for _ in range(round(seconds / _FRAME_S)):
            self._frame()
        if picture:
            self._stage.picture(picture)

    def _frame(self, play: Play | None = None) -> None:
        self._clock.advance(_FRAME_S)
        self._stream.pump()
        self._gloves.pump()
        if play and not self._window:
            play.advance(_FRAME_S)
        self._stage.frame(_FRAME_S)
