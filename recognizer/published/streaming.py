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
from recognizer.published.table import DecisionRule, PublishedModel
from recognizer.recording import RATE, Recording, Samples

# This vote stands for a window whose best score was too low.
_REJECTED = -1
# Strength is measured over this many samples, which is 200 ms.
_STRENGTH_WINDOW = 40
_MAX_STRENGTH = 2.0


class WindowRecognizer:
    """A streaming recognizer that classifies each window on its own, as the papers do.

    `classify` gives a score for each of `names`, of which the first is rest. `levels` holds the usual amplitude of
    each. A class that is not among `gestures` counts as rest. Between classifications the command stays, but its
    strength follows the signal.
    """

    def __init__(
        self,
        classify: Callable[[Floats], Floats],
        names: tuple[str, ...],
        levels: Sequence[float],
        rule: DecisionRule,
        gestures: tuple[str, ...],
    ) -> None:
        self.gestures = gestures
        self.tolerance = Tolerance()
        self._classify, self._names, self._levels, self._rule = classify, names, levels, rule
        self.restart()

    def restart(self, position: int = 0) -> None:
        self._windower = Windower(self._rule.window)
        self._votes: deque[int] = deque(maxlen=self._rule.votes)
        self._origin, self._used = position, 0
        self._held, self._confidence = 0, 1 / len(self._names)

    def feed(self, samples: Samples) -> list[GestureEvent]:
        return [self._step(window) for window in self._windower.push(samples)]

    def _step(self, window: Floats) -> GestureEvent:
        self._used += STEP
        since_full = self._used - self._rule.window
        if since_full >= 0 and since_full % self._rule.every < STEP:
            self._decide(self._classify(window[None])[0])
        time = (self._origin + self._used - 1) / RATE
        return GestureEvent(time, self._names[self._held], self._strength(window), self._confidence)

    def _decide(self, scores: Floats) -> None:
        self._votes.append(int(scores.argmax()) if scores.max() >= self._rule.reject_below else _REJECTED)
        tally = Counter(self._votes)
        winner = max(sorted(tally), key=tally.__getitem__)  # A tie goes to no command.
        self._held = winner if winner != _REJECTED and self._names[winner] in self.gestures else 0
        self._confidence = min(float(scores[self._held]), 1.0)

    def _strength(self, window: Floats) -> float:
        """Grade the newest amplitude from 0 at rest to 1 at the held gesture's usual amplitude."""
        if not self._held:
            return 0.0
        quiet, usual = self._levels[0], self._levels[self._held]
        level = float(np.abs(window[:, -_STRENGTH_WINDOW:]).mean())
        # A gesture that is no louder than rest can only be graded against itself.
        share = (level - quiet) / (usual - quiet) if usual > 1.1 * quiet else level / max(usual, 1e-6)
        return min(max(share, 0.0), _MAX_STRENGTH)


class PacedRecognizer:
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
    """Make a recognizer from the guest network, or from the .tflite file called `name`."""
    network = load_network(name)
    names = network.card.names
    wanted = names[1:] if gestures is None else tuple(gestures)
    if unknown := [gesture for gesture in wanted if gesture not in names[1:]]:
        raise UserError(f"'{name}' does not know '{unknown[0]}'. Choose among {', '.join(names[1:])}, or calibrate.")
    return WindowRecognizer(network.classify, names, network.card.levels, DecisionRule(WINDOW, OFFSET), wanted)


def table_recognizer(model: PublishedModel, recording: Recording, gestures: Sequence[str] | None) -> WindowRecognizer:
    """Fit one of the models in `table` on `recording`, and make a recognizer from it."""
    require_myo_signal(recording)
    wanted = recording.gestures if gestures is None else tuple(gestures)
    if recording.cues is None or not wanted:
        raise UserError("The recording cues no gesture. Add a 'gesture' column, or make one with `myosphere record`.")
    names = (REST, *wanted)
    # Bonilla's 2 s window is longer than some holds; it then shrinks to what every class can fill.
    spans = recording.spans()
    fillable = min(max((s.stop - s.start for s in spans if s.gesture == name), default=0) for name in names) * 3 // 4
    window = min(model.rule.window, max(fillable // STEP * STEP, _STRENGTH_WINDOW))
    rule = replace(model.rule, window=window, every=min(model.rule.every, window))
    classify = model.fit(recording, names, window)
    loudness = np.abs(recording.samples).mean(axis=1)
    levels = [float(np.median(loudness[recording.cues == name])) for name in names]
    recognizer = WindowRecognizer(classify, names, levels, rule, wanted)
    recognizer.tolerance = Tolerance.of(recording)
    return recognizer
