"""Runs a classifier of single windows as a streaming recognizer."""

from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from myosphere_core.arrays import Floats
from myosphere_core.errors import UserError
from myosphere_core.gestures import REST, GestureEvent
from recognizer.calibration.model import require_myo_signal
from recognizer.live.stream import StreamingRecognizer, tolerance_of
from recognizer.models.contact import Tolerance
from recognizer.models.features import STEP, Windower
from recognizer.published.nasri import OFFSET, WINDOW
from recognizer.published.nasri.runtime import load_network
from recognizer.published.table import Decision, Row
from recognizer.recording import RATE, Recording, Samples

_REJECTED = -1
_STRENGTH_WINDOW = 40
_STRONGEST = 2.0


class WindowRecognizer:
    """`classify` scores `names`, of which the first is rest. `levels` is the usual amplitude of each.

    A class that is not among `gestures` counts as rest. Between decisions the command stays and its strength moves.
    """

    def __init__(
        self,
        classify: Callable[[Floats], Floats],
        names: tuple[str, ...],
        levels: Sequence[float],
        decision: Decision,
        gestures: tuple[str, ...],
    ) -> None:
        self.gestures = gestures
        self.tolerance = Tolerance()
        self._classify, self._names, self._levels, self._decision = classify, names, levels, decision
        self.restart()

    def restart(self, position: int = 0) -> None:
        self._windower = Windower(self._decision.window)
        self._votes: deque[int] = deque(maxlen=self._decision.votes)
        self._origin, self._used = position, 0
        self._held, self._confidence = 0, 1 / len(self._names)

    def feed(self, samples: Samples) -> list[GestureEvent]:
        return [self._step(window) for window in self._windower.push(samples)]

    def _step(self, window: Floats) -> GestureEvent:
        self._used += STEP
        since_full = self._used - self._decision.window
        if since_full >= 0 and since_full % self._decision.every < STEP:
            self._decide(self._classify(window[None])[0])
        time = (self._origin + self._used - 1) / RATE
        return GestureEvent(time, self._names[self._held], self._strength(window), self._confidence)

    def _decide(self, scores: Floats) -> None:
        self._votes.append(int(scores.argmax()) if scores.max() >= self._decision.reject_below else _REJECTED)
        tally = Counter(self._votes)
        winner = max(sorted(tally), key=tally.__getitem__)  # A tie goes to no command.
        self._held = winner if winner != _REJECTED and self._names[winner] in self.gestures else 0
        self._confidence = min(float(scores[self._held]), 1.0)

    def _strength(self, window: Floats) -> float:
        if not self._held:
            return 0.0
        quiet, usual = self._levels[0], self._levels[self._held]
        level = float(np.abs(window[:, -_STRENGTH_WINDOW:]).mean())
        # A gesture that is no louder than rest can only be graded against itself.
        share = (level - quiet) / (usual - quiet) if usual > 1.1 * quiet else level / max(usual, 1e-6)
        return min(max(share, 0.0), _STRONGEST)


class Paced:
    """Passes on a recognizer's command once in each interval, as Nasri's game did, and holds it in between."""

    def __init__(self, recognizer: StreamingRecognizer, interval_s: float) -> None:
        self.gestures, self.tolerance = recognizer.gestures, tolerance_of(recognizer)
        self._recognizer = recognizer
        self._steps = max(round(interval_s * RATE / STEP), 1)
        self.restart()

    def restart(self, position: int = 0) -> None:
        self._recognizer.restart(position)
        self._count = 0
        self._sent: GestureEvent | None = None

    def feed(self, samples: Samples) -> list[GestureEvent]:
        events = []
        for event in self._recognizer.feed(samples):
            if self._sent is None or self._count % self._steps == 0:
                self._sent = event
            self._count += 1
            events.append(replace(self._sent, time=event.time))
        return events


def network_recognizer(name: str, gestures: Sequence[str] | None) -> WindowRecognizer:
    network = load_network(name)
    names = network.card.names
    wanted = names[1:] if gestures is None else tuple(gestures)
    if unknown := [gesture for gesture in wanted if gesture not in names[1:]]:
        raise UserError(f"'{name}' does not know '{unknown[0]}'. Choose among {', '.join(names[1:])}, or calibrate.")
    return WindowRecognizer(network.classify, names, network.card.levels, Decision(WINDOW, OFFSET), wanted)


def row_recognizer(row: Row, recording: Recording, gestures: Sequence[str] | None) -> WindowRecognizer:
    require_myo_signal(recording)
    wanted = recording.gestures if gestures is None else tuple(gestures)
    if recording.cues is None or not wanted:
        raise UserError("The recording cues no gesture. Add a 'gesture' column, or make one with `myosphere record`.")
    names = (REST, *wanted)
    # Bonilla's 2 s window is longer than some holds; it then shrinks to what every class can fill.
    spans = recording.spans()
    fillable = min(max((s.stop - s.start for s in spans if s.gesture == name), default=0) for name in names) * 3 // 4
    window = min(row.decision.window, max(fillable // STEP * STEP, _STRENGTH_WINDOW))
    decision = replace(row.decision, window=window, every=min(row.decision.every, window))
    classify = row.fit(recording, names, window)
    loudness = np.abs(recording.samples).mean(axis=1)
    levels = [float(np.median(loudness[recording.cues == name])) for name in names]
    recognizer = WindowRecognizer(classify, names, levels, decision, wanted)
    recognizer.tolerance = Tolerance.of(recording)
    return recognizer
