"""Has the scripted player play every level on real people's EMG, with adaptation off.

usage: python -m benchmarks.play.people MYO_READINGS [--difficulty 0.3] [--people ID...] [--timing NAME...]
"""

import argparse
from collections import Counter, deque
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean

from benchmarks.play.loop import play
from game.levels import shipped_levels
from game.rules.difficulty import Difficulty
from game.rules.guided.round import GuidedRound
from game.rules.mapping import default_map
from game.scripted.guided import GuidedPlayer
from game.scripted.player import Body, PlayerTraits
from myosphere.demo.arms import replayed_arm
from myosphere_core.gestures import GestureEvent
from recognizer.live.stream import StreamingRecognizer
from recognizer.published.catalogue import streaming_recognizer
from recognizer.published.nasri import WINDOW
from recognizer.published.streaming import PacedRecognizer
from recognizer.recording import Samples

CHECK_PEOPLE = ("10000", "12548", "26082", "41924", "45744", "54321", "66666", "78549", "95462")
ANTICIPATION_S = {"myosphere": 0.0, "published": 1.0}
"""The player acts this much earlier, since the published timing lags by half a window and half an interval."""


class LongWindow:
    """Gives a recognizer's majority over the last 940 ms, so that only the timing differs from the product's."""

    def __init__(self, recognizer: StreamingRecognizer) -> None:
        self.gestures = recognizer.gestures
        self._recognizer = recognizer
        self._window: deque[GestureEvent] = deque(maxlen=WINDOW // 4)

    def restart(self, position: int = 0) -> None:
        self._recognizer.restart(position)
        self._window.clear()

    def feed(self, samples: Samples) -> list[GestureEvent]:
        return [self._vote(event) for event in self._recognizer.feed(samples)]

    def _vote(self, newest: GestureEvent) -> GestureEvent:
        self._window.append(newest)
        [(gesture, _)] = Counter(event.gesture for event in self._window).most_common(1)
        strength = fmean(event.strength for event in self._window if event.gesture == gesture)
        return replace(newest, gesture=gesture, strength=strength)


def play_levels(data: Path, timing: str, difficulty: float, person: str) -> Counter[str]:
    demo_arm = replayed_arm(min(data.glob(f"_readings_*/{person}-*")))
    recognizer = streaming_recognizer("personal", demo_arm.calibration, demo_arm.gestures)
    if timing == "published":
        recognizer = PacedRecognizer(LongWindow(recognizer), 1.0)
    player = GuidedPlayer(Body(int(person), PlayerTraits(anticipate_s=ANTICIPATION_S[timing])))
    tally: Counter[str] = Counter()
    for level in shipped_levels():
        round = GuidedRound(level, default_map(demo_arm.gestures), Difficulty(difficulty, adapt=False))
        events = play(round, player, demo_arm.arm, recognizer)
        attempts = [event.detail for event in events if event.kind == "obstacle"]
        tally.update(rounds=1, finished=round.finished, no_fall=round.finished and not round.falls)
        tally.update(attempts=len(attempts), seconds=int(round.time + 0.5))
        for attempt in attempts:
            tally.update(passed=bool(attempt["passed"]), helped=bool(attempt.get("helped")))
            tally.update(repetitions="action" in attempt and not attempt.get("helped"))
    return tally


def describe(tally: Counter[str]) -> str:
    return (
        f"{tally['finished']} of {tally['rounds']} finished, {tally['no_fall']} without a fall; "
        f"{tally['passed'] / tally['attempts']:.1%} of {tally['attempts']} obstacles passed, "
        f"{tally['helped']} let through; a repetition every {tally['seconds'] / tally['repetitions']:.2f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--difficulty", type=float, default=Difficulty().level)
    parser.add_argument("--people", nargs="+", default=CHECK_PEOPLE)
    parser.add_argument("--timing", nargs="+", choices=ANTICIPATION_S, default=list(ANTICIPATION_S))
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        for timing in options.timing:
            total: Counter[str] = Counter()
            tallies = pool.map(partial(play_levels, options.data, timing, options.difficulty), options.people)
            for person, tally in zip(options.people, tallies, strict=True):
                print(f"  {person}: {describe(tally)}", flush=True)
                total += tally
            print(f"{timing}: {describe(total)}", flush=True)


if __name__ == "__main__":
    main()
