"""One side of `speed`: a game window that plays levels on request, and reports how long its frames took.

It runs with either the present code or a44f9d4's on its path, and so knows the names of both. Each line that it reads
is a level's id and some seconds, and it answers with a line of JSON. Its argument is a quality, or "automatic".
"""

import json
import resource
import sys
import tempfile
import time
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from clinic import Store
from game.levels import shipped_levels
from game.screens.rounds.play import PlayScreen
from game.ui.window import Window
from recognizer.calibration.cues import perform, wizard_cues
from recognizer.live import GestureStream
from recognizer.sources import ArmSource, SimulatedArm

_IS_RELEASED = find_spec("game.session.sitting") is not None
_INTENT_S = 0.02  # A scripted player expects to be asked at this interval.
_WARM_UP_S = 0.5  # These first seconds of a turn are not timed, since the renderer may still be compiling.


def _named(released: str, present: str) -> Any:
    module, name = (released if _IS_RELEASED else present).split(":")
    return getattr(import_module(module), name)


def _new_player(level: Any) -> Any:
    make = _named("game.player:ScriptedPlayer", "game.scripted.factory:new_player")
    return make() if _IS_RELEASED else make(level.kind, import_module("game.scripted.player").Body())


class TimedGame:
    """The real play screen, with a scripted player whose simulated EMG goes through the recognizer's thread."""

    def __init__(self, window: Window, store: Store, stream: GestureStream, arm: ArmSource) -> None:
        self._window, self._arm = window, arm
        gestures = _named("recognizer.gestures:DEFAULT_GESTURES", "myosphere_core.gestures:DEFAULT_GESTURES")
        new_session = _named("game.session.sitting:Sitting", "game.session.session:Session")
        self.session = new_session(store, store.add_patient("Bench"), stream)
        self.session.calibrations.save(perform(SimulatedArm(), wizard_cues(gestures)), gestures)
        self.session.load()
        self._play: Any = None

    def take_turn(self, level_id: str, seconds: float) -> dict[str, Any]:
        """Play on in this level, or start it, and return the frames' times in seconds."""
        frames, updates = [], []
        if self._play is None or self._play.round.level.id != level_id or self._play.round.finished:
            self._start(level_id)
        began = last = asked = time.perf_counter()
        cpu_s = time.process_time()
        while last - began < _WARM_UP_S + seconds:
            start = time.perf_counter()
            if self._play.paused:  # The coach or a tired arm has stopped play, and its dialog is not what is timed.
                self._start(level_id)
            while asked < start:
                self._arm.intend(*self._player.intent(self._play.round))
                asked += _INTENT_S
            self._window.update(start - last)
            update_s = time.perf_counter() - start
            self._window.draw()
            if last - began < _WARM_UP_S:
                cpu_s = time.process_time()
            else:
                frames.append(start - last)
                updates.append(update_s)
            last = start
        self._arm.intend("rest")
        return {
            "frames": frames,
            "updates": updates,
            "cpu_s": time.process_time() - cpu_s,
            "quality": getattr(self._window, "quality", "full"),
            "peak_mb": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        }

    def _start(self, level_id: str) -> None:
        [level] = [level for level in shipped_levels() if level.id == level_id]
        self._play, self._player = self.session.play(level), _new_player(level)
        self._window.show(PlayScreen(self._window, self.session, self._play, lambda: None))


def main() -> None:
    options: dict[str, Any] = {} if sys.argv[1] == "automatic" else {"quality": sys.argv[1]}
    arm = ArmSource(SimulatedArm())
    with (
        tempfile.TemporaryDirectory() as home,
        Store(Path(home)) as store,
        Window(size=(1280, 720), **options) as window,
        GestureStream(arm) as stream,
    ):
        game = TimedGame(window, store, stream, arm)
        print(json.dumps({"renderer": window.renderer}), flush=True)
        for request in sys.stdin:
            level_id, seconds = request.split()
            print(json.dumps(game.take_turn(level_id, float(seconds))), flush=True)
        game.session.end()


if __name__ == "__main__":
    main()
