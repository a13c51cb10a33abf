"""A round played from the gesture stream, and logged as it goes."""

from dataclasses import astuple

from clinic import Repetition, SessionLog
from game.levels import Level
from game.rules import STEP, Difficulty, Round, RoundEvent
from game.session.mapping import GestureMap
from game.session.progress import Progress
from game.session.repetitions import RepetitionCounter
from recognizer import REST, GestureEvent
from recognizer.live import GestureStream

_GRACE_S = 2.0  # To get ready again after the signal is back.
_LOGGED = ("fall", "checkpoint", "obstacle")


class Play:
    def __init__(
        self,
        stream: GestureStream,
        level: Level,
        mapping: GestureMap,
        difficulty: Difficulty,
        session: SessionLog,
        before: Progress,
    ) -> None:
        self.round = Round(level, mapping, difficulty)
        self.before = before
        self.idle_s = 0.0
        """Seconds of play since the last gesture."""
        self._difficulty = difficulty
        self.mapping = mapping
        self.command = GestureEvent(0.0, REST, 0.0, 0.0)
        self.repetitions = 0
        self.paused = False
        self.signal_lost = False
        self.resumes_in = 0.0
        self._stream = stream
        self._events = stream.subscribe()
        self._counter = RepetitionCounter()
        self._log = session.start_round(level.id, level.title)
        self._owed = 0.0

    @property
    def done_today(self) -> int:
        """In the unit of the plan's dose."""
        return self.before.done(self.repetitions, self.round.time)

    def advance(self, dt: float) -> list[RoundEvent]:
        """Play `dt` seconds in fixed steps, unless paused or without signal."""
        commands = [self.command, *self._events.take()]
        self.command = commands[-1]
        if self._waiting(dt):
            self._record(self._counter.flush())
            return []
        self._owed += dt
        steps = int(self._owed / STEP + 1e-6)
        self._owed -= steps * STEP
        # Commands are spread over the steps, so that a slow frame loses no brief gesture.
        last = len(commands) - 1
        return [event for step in range(1, steps + 1) for event in self._step(commands[-(-step * last // steps)])]

    def end(self) -> None:
        """Close the round's log. Before the basket, that counts as quitting."""
        self._record(self._counter.flush())
        round = self.round
        rating = round.rating if round.finished else 0
        self._log.finish(
            "finished" if round.finished else "quit",
            round.time,
            round.falls,
            rating,
            round.stars,
            self._difficulty.level,
        )
        self._events.close()

    def _waiting(self, dt: float) -> bool:
        if self.round.finished:
            return False
        if self.signal_lost == self._stream.has_signal:
            self.signal_lost = not self._stream.has_signal
            self._log.add_event("signal_lost" if self.signal_lost else "signal_back", self.round.time)
        self.resumes_in = _GRACE_S if self.signal_lost else max(self.resumes_in - dt, 0.0)
        return self.paused or self.resumes_in > 0

    def _step(self, command: GestureEvent) -> list[RoundEvent]:
        if not self.round.finished:
            gesture = command.gesture if command.gesture in self.mapping else REST
            self.idle_s = self.idle_s + STEP if gesture == REST else 0.0
            self._record(self._counter.observe(self.round.time, gesture, command.strength))
        events = self.round.step(command.gesture, command.strength)
        for event in events:
            if event.kind in _LOGGED:
                self._log.add_event(event.kind, event.time, **event.detail)
            elif event.kind == "accepted":
                self._counter.told_to_stop(event.time)
            elif event.kind == "finished":
                self.end()
        return events

    def _record(self, repetition: Repetition | None) -> None:
        if repetition:
            self.repetitions += 1
            self._log.add_repetition(*astuple(repetition))
