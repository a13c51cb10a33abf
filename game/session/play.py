"""A round played from the gesture stream, and logged as it goes."""

from collections import deque
from dataclasses import astuple

from clinic import Repetition, SessionLog
from clinic.progress.glove import FATIGUE_EVERY_S
from game.levels import Level
from game.rules.controls import STEP
from game.rules.difficulty import Difficulty
from game.rules.factory import new_round
from game.rules.mapping import GestureMap
from game.rules.messages import RoundEvent
from game.rules.round import Round
from game.session.glove_session import GloveSession
from game.session.progress import Progress
from game.session.repetitions import RepetitionCounter
from myosphere_core.gestures import REST, GestureEvent
from recognizer.fatigue.monitor import FatigueMonitor
from recognizer.live import GestureStream

_GRACE_S = 2.0  # The patient gets this long to get ready again after the signal is back.
_LOGGED = ("fall", "checkpoint", "obstacle")  # These kinds of round event go into the log.
_HOLD_SAVED_EVERY_S = 0.5  # If the program is killed, at most this much of a hold is lost.
_LONGEST_FRAME_S = 1.0  # A longer frame means that the computer was asleep, and is cut to this.
_CREDITED_STEPS = round(2.0 / STEP)  # Up to 2 s of the effort made while the glove moves counts afterwards.


class Play:
    """Feeds the patient's commands to a `Round`, counts the repetitions, and logs both.

    `before` is the patient's progress when the round began. `assist` is the glove, if it helps in this round.
    """

    def __init__(
        self,
        stream: GestureStream,
        level: Level,
        mapping: GestureMap,
        difficulty: Difficulty,
        session_log: SessionLog,
        before: Progress,
        fatigue: FatigueMonitor,
        assist: GloveSession | None = None,
        arm: str = "right",
    ) -> None:
        self.round: Round = new_round(level, mapping, difficulty, arm)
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
        self._session_log, self._log = session_log, session_log.start_round(level.id, level.title)
        self._events, self._samples = stream.subscribe(), stream.subscribe_samples()
        self._counter = RepetitionCounter()
        self._unplayed_s = self._glove_wait_s = self._fatigue_logged_at = self._hold_saved_at = 0.0
        self._credited_commands: deque[GestureEvent] = deque(maxlen=_CREDITED_STEPS)

    @property
    def time(self) -> float:
        """Seconds of exercise: the round's own, and those in which it waited for the glove."""
        return self.round.time + self._glove_wait_s

    @property
    def done_today(self) -> int:
        """Today's play, this round included, in the unit of the plan's dose."""
        return self.before.done(self.repetitions, self.time)

    def add_event(self, kind: str, **detail: object) -> None:
        self._log.add_event(kind, self.time, **detail)

    def advance(self, dt: float) -> list[RoundEvent]:
        """Play `dt` seconds in fixed steps, unless the round is paused or has no signal.

        If the log cannot be written, this ends the round and raises the log's error.
        """
        if error := self._session_log.trouble:
            self.end()
            raise self._session_log.trouble or error
        dt = min(dt, _LONGEST_FRAME_S)
        commands, blocks = [self.command, *self._events.take()], self._samples.take()
        self.command = commands[-1]
        if self.assist:
            self.assist.update(dt, self)
        if self._stands_still(dt):
            self._count_repetition(self._counter.flush())
            return []
        for samples in blocks:
            self.fatigue.feed(samples, self.command.gesture)
        self._report_fatigue()
        self._unplayed_s += dt
        steps = int(self._unplayed_s / STEP + 1e-6)
        self._unplayed_s -= steps * STEP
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
        self._count_repetition(self._counter.flush())
        round, level = self.round, self._difficulty.level
        rating = round.rating if round.finished else 0
        self._log.finish("finished" if round.finished else "quit", self.time, round.falls, rating, round.stars, level)

    def _stands_still(self, dt: float) -> bool:
        """Log a loss or return of the signal, and return whether the round must stand still for this frame."""
        if self.round.finished:
            return False
        if self.signal_lost == self._stream.has_signal:
            self.signal_lost = not self._stream.has_signal
            self.add_event("signal_lost" if self.signal_lost else "signal_back")
        self.resumes_in = _GRACE_S if self.signal_lost else max(self.resumes_in - dt, 0.0)
        return self.paused or self.resumes_in > 0

    def _report_fatigue(self) -> None:
        """Tell the glove how tired the arm is, and log that at intervals."""
        if self.assist:
            self.assist.glove.set_fatigue(self.fatigue.probabilities)
        if self.fatigue.ready and self.time - self._fatigue_logged_at >= FATIGUE_EVERY_S:
            self._fatigue_logged_at = self.time
            self.add_event("fatigue", level=self.fatigue.level, score=round(self.fatigue.score, 2))

    def _step(self, command: GestureEvent) -> list[RoundEvent]:
        """Play one step with one command, which the repetition counter sees too."""
        if not self.round.finished:
            gesture = command.gesture if command.gesture in self.mapping else REST
            self._count_repetition(self._counter.observe(self.time, gesture, command.strength))
            self._log_hold_so_far()
            self.waits_for_glove = bool(self.assist and self.assist.round_must_wait(STEP, self.round.prompt, gesture))
            if self.waits_for_glove:
                self._glove_wait_s += STEP
                self._credited_commands.extend([command] * (gesture != REST))
                return []
            self.idle_s = self.idle_s + STEP if gesture == REST else 0.0
            # Effort made while the round stood still counts, also if it ended before the glove had arrived.
            if self._credited_commands and gesture == REST:
                command = self._credited_commands.popleft()
        events = self.round.step(command.gesture, command.strength)
        for event in events:
            if event.kind in ("accepted", "obstacle"):
                self._credited_commands.clear()
            if event.kind in _LOGGED:
                self.add_event(event.kind, **event.detail)
            elif event.kind == "accepted":
                self._counter.told_to_stop(self.time)
            elif event.kind == "finished":
                self.end()
        return events

    def _log_hold_so_far(self) -> None:
        """Log the hold in progress at intervals, so that a crash does not lose it."""
        if self.time - self._hold_saved_at >= _HOLD_SAVED_EVERY_S and (held := self._counter.so_far):
            self._hold_saved_at = self.time
            self._log.add_repetition(*astuple(held), still_held=True)

    def _count_repetition(self, repetition: Repetition | None) -> None:
        """Count a finished repetition towards the dose, and log it."""
        if repetition:
            self.repetitions += 1
            self._log.add_repetition(*astuple(repetition))
