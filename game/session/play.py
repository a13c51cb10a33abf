"""A round played from the gesture stream, and logged as it goes."""

from collections import deque
from dataclasses import astuple

from clinic import Repetition, SessionLog
from clinic.progress.glove import FATIGUE_EVERY_S
from game.levels import Level
from game.rules.controls import STEP
from game.rules.difficulty import Difficulty
from game.rules.messages import RoundEvent
from game.rules.round import Round
from game.session.glove_session import GloveSession
from game.session.mapping import GestureMap
from game.session.progress import Progress
from game.session.repetitions import RepetitionCounter
from myosphere_core.gestures import REST, GestureEvent
from recognizer.fatigue.monitor import FatigueMonitor
from recognizer.live import GestureStream

_GRACE_S = 2.0  # To get ready again after the signal is back.
_LOGGED = ("fall", "checkpoint", "obstacle")
_HOLD_SAVED_EVERY_S = 0.5  # So much of a hold is all that a kill can take.
_LONGEST_FRAME_S = 1.0  # Any longer, and the computer was asleep.
_CREDITED_STEPS = round(2.0 / STEP)


class Play:
    def __init__(
        self,
        stream: GestureStream,
        level: Level,
        mapping: GestureMap,
        difficulty: Difficulty,
        session: SessionLog,
        before: Progress,
        fatigue: FatigueMonitor,
        assist: GloveSession | None = None,
    ) -> None:
        self.round = Round(level, mapping, difficulty)
        self.mapping, self.before, self.fatigue, self.assist = mapping, before, fatigue, assist
        self.command = GestureEvent(0.0, REST, 0.0, 0.0)
        self.repetitions = 0
        self.idle_s = 0.0
        """Seconds of play since the last gesture."""
        self.paused = False
        self.signal_lost = False
        self.resumes_in = 0.0
        self.waits_for_glove = False
        self._stream, self._difficulty = stream, difficulty
        self._session, self._log = session, session.start_round(level.id, level.title)
        self._events, self._samples = stream.subscribe(), stream.subscribe_samples()
        self._counter = RepetitionCounter()
        self._owed = self._waited = self._fatigue_logged_at = self._hold_saved_at = 0.0
        self._credit: deque[GestureEvent] = deque(maxlen=_CREDITED_STEPS)

    @property
    def time(self) -> float:
        """Seconds of exercise: the round's own, and those in which it waited for the glove."""
        return self.round.time + self._waited

    @property
    def done_today(self) -> int:
        """In the unit of the plan's dose."""
        return self.before.done(self.repetitions, self.time)

    def add_event(self, kind: str, **detail: object) -> None:
        self._log.add_event(kind, self.time, **detail)

    def advance(self, dt: float) -> list[RoundEvent]:
        """Play `dt` seconds in fixed steps, unless paused or without signal. Ends and raises if the log fails."""
        if trouble := self._session.trouble:
            self.end()
            raise self._session.trouble or trouble
        dt = min(dt, _LONGEST_FRAME_S)
        commands, heard = [self.command, *self._events.take()], self._samples.take()
        self.command = commands[-1]
        if self.assist:
            self.assist.update(dt, self)
        if self._waiting(dt):
            self._record(self._counter.flush())
            return []
        for samples in heard:
            self.fatigue.feed(samples, self.command.gesture)
        self._pass_on_fatigue()
        self._owed += dt
        steps = int(self._owed / STEP + 1e-6)
        self._owed -= steps * STEP
        # Commands are spread over the steps, so that a slow frame loses no brief gesture.
        last = len(commands) - 1
        return [event for step in range(1, steps + 1) for event in self._step(commands[-(-step * last // steps)])]

    def end(self) -> None:
        """Close the round's log. Before the basket, that counts as quitting."""
        self._events.close()
        self._samples.close()
        if self.assist:
            self.assist.suspend()
            self.assist.write(self)
        self._record(self._counter.flush())
        round, level = self.round, self._difficulty.level
        rating = round.rating if round.finished else 0
        self._log.finish("finished" if round.finished else "quit", self.time, round.falls, rating, round.stars, level)

    def _waiting(self, dt: float) -> bool:
        if self.round.finished:
            return False
        if self.signal_lost == self._stream.has_signal:
            self.signal_lost = not self._stream.has_signal
            self.add_event("signal_lost" if self.signal_lost else "signal_back")
        self.resumes_in = _GRACE_S if self.signal_lost else max(self.resumes_in - dt, 0.0)
        return self.paused or self.resumes_in > 0

    def _pass_on_fatigue(self) -> None:
        if self.assist:
            self.assist.glove.set_fatigue(self.fatigue.probabilities)
        if self.fatigue.ready and self.time - self._fatigue_logged_at >= FATIGUE_EVERY_S:
            self._fatigue_logged_at = self.time
            self.add_event("fatigue", level=self.fatigue.level, score=round(self.fatigue.score, 2))

    def _step(self, command: GestureEvent) -> list[RoundEvent]:
        if not self.round.finished:
            gesture = command.gesture if command.gesture in self.mapping else REST
            self._record(self._counter.observe(self.time, gesture, command.strength))
            self._save_hold()
            self.waits_for_glove = bool(self.assist and self.assist.holds_up(STEP, self.round.prompt, gesture))
            if self.waits_for_glove:
                self._waited += STEP
                self._credit.extend([command] * (gesture != REST))
                return []
            self.idle_s = self.idle_s + STEP if gesture == REST else 0.0
            # Effort made while the round stood still counts, also if it ended before the glove had arrived.
            if self._credit and gesture == REST:
                command = self._credit.popleft()
        events = self.round.step(command.gesture, command.strength)
        for event in events:
            if event.kind in ("accepted", "obstacle"):
                self._credit.clear()
            if event.kind in _LOGGED:
                self.add_event(event.kind, **event.detail)
            elif event.kind == "accepted":
                self._counter.told_to_stop(self.time)
            elif event.kind == "finished":
                self.end()
        return events

    def _save_hold(self) -> None:
        if self.time - self._hold_saved_at >= _HOLD_SAVED_EVERY_S and (held := self._counter.so_far):
            self._hold_saved_at = self.time
            self._log.add_repetition(*astuple(held), still_held=True)

    def _record(self, repetition: Repetition | None) -> None:
        if repetition:
            self.repetitions += 1
            self._log.add_repetition(*astuple(repetition))
