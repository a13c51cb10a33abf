"""Decides what to tell the patient during a round, and when to say nothing. It needs no window.

There is one piece of advice at a time. The display asks the coach, not the round, which gesture to show, so that it
cannot say two opposite things.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from game.rules.drive.round import DriveRound
from game.rules.messages import Detail, Prompt, RoundEvent
from game.session.gesture_failures import GestureFailures
from game.session.play import Play
from myosphere_core.gestures import REST

MissTopic = Literal["wrong", "late", "early", "weak", "strong", "let_go", "tense", "wide", "bump", "fell"]
UncountedTopic = Literal["too_weak", "too_short", "not_let_go", "no_purpose"]
Topic = MissTopic | UncountedTopic | Literal["dull", "show", "lesson"]

TENSE_S = 10.0
"""A hand that has not rested for this long is helped to let go."""
ASKS_FOR_REST: tuple[Topic, ...] = ("tense", "not_let_go", "dull")

_MISS_TOPICS: dict[object, MissTopic] = {reason: reason for reason in get_args(MissTopic)}
_UNCOUNTED_TOPICS: dict[object, UncountedTopic] = {
    "weak": "too_weak",
    "short": "too_short",
    "not_let_go": "not_let_go",
    "no_purpose": "no_purpose",
}
_SHOWN_S = 3.5  # Advice stays for this long, which is enough for a slow reader's four words.
_SHORTEST_S = 1.5  # Other advice does not replace it sooner than this.
_REPEAT_S, _LONGEST_REPEAT_S = 6.0, 30.0  # The same advice waits 6 s longer each time that it is given, up to 30 s.
_RESTED_S = 0.6  # Advice to let go has been followed once the hand has rested for this long.
_UNCOUNTED_IN_A_ROW = 3  # Fewer holds than this that do not count are a normal part of play.
_NOTHING_COUNTED_S = 8.0  # They are also normal while other holds count at least this often.
_NOTHING_COUNTED_IN_DRIVE_S = 18.0
_RESTING_S = 8.0  # Drive always asks for a gesture. Someone who is still for longer than this rests, and does not fail.
_STILL_S, _NO_HEADWAY_S = 4.0, 7.0  # Someone who keeps still, or gets no further, for this long is shown what to do.
_HEADWAY = 0.004  # Getting further means gaining this share of the level.
_PASSES_TO_LEARN = 2  # A lesson or a timing cue ends after this many passes.
_MISTIMED_FOR_CUE = 2  # This many late or early answers in a row bring the timing cue back.
_STEADY_S = 0.3  # In Drive, another gesture is shown once it has been asked for this long.
_STANDSTILL = 0.3  # A sphere that is slower than this many m/s stands still.
_STANDING_S = 1.2  # A shorter standstill is only the break between two holds.
_LONGEST_ASKED_HOLD_S = 20.0  # A hold that the round still asks for is not interrupted before this.
_TENSE_AGAIN_S = 60.0  # Someone who could not let go plays for this long before they are asked again.


@dataclass(frozen=True, slots=True)
class Advice:
    """`gesture` is the one to make. `made` is the one that was made in its place, and `words` are a lesson's."""

    topic: Topic
    gesture: str = REST
    made: str = REST
    words: str = ""


class Coach:
    """Watches a `Play`. Call `update` after each `Play.advance`."""

    def __init__(self, play: Play) -> None:
        self._play = play
        self._has_card = play.round.level.kind == "guided"
        self._clock = self._headway_at = self._furthest = 0.0
        self._told: Advice | None = None
        self._told_at = self._rolled_at = self._counted_at = -math.inf
        self._times_told: Counter[Topic] = Counter()
        self._quiet_until: dict[Topic, float] = {}
        self._passes: Counter[str] = Counter()
        self._lessons_seen: set[str] = set()
        self._steady_gesture, self._unsteady_s = self.asked, 0.0
        self._mistimed = self._cued_passes_left = 0
        self._repetitions, self._uncounted = play.repetitions, play.uncounted
        self._last_made = next(iter(play.mapping))
        self._is_drive = play.round.level.kind == "drive"
        self._made_here: set[str] = set()
        """The gestures that were made since the last obstacle."""
        self._let_go_help_at = TENSE_S
        self._failures = GestureFailures(play.mapping)

    @property
    def advice(self) -> Advice | None:
        """What to show now: a word on what has just happened, or else a lesson, or else the move that would help."""
        play, prompt = self._play, self._play.round.prompt
        if play.round.finished or play.waits_for_glove or play.paused:
            return None
        if isinstance(play.round, DriveRound) and not play.round.shining:
            return Advice("dull")
        if self._told or self._has_card or not prompt:
            return self._told
        gesture = self._steady_gesture
        if self.lesson and (prompt.now or gesture == REST):
            return self._teach(gesture)
        sits_still = play.idle_s >= _STILL_S and gesture != REST
        if self._clock - self._headway_at >= (_STILL_S if sits_still else _NO_HEADWAY_S) and self._should_show(prompt):
            return Advice("show", gesture)
        return None

    @property
    def asked(self) -> str:
        """The gesture that a prompt card should show. It always agrees with the advice."""
        prompt = self._play.round.prompt
        if self._told and self._told.topic == "wrong":
            return self._told.gesture
        if not prompt or prompt.relax or (self._told and self._told.topic in ASKS_FOR_REST):
            return REST
        return prompt.gesture

    @property
    def lesson(self) -> str:
        """The words that explain an obstacle that is still new, unless the hand must do something else first."""
        prompt = self._play.round.prompt
        if not prompt or prompt.relax or self.asked != prompt.gesture:
            return ""
        return prompt.lesson if self._passes[prompt.lesson] < _PASSES_TO_LEARN else ""

    @property
    def cues_timing(self) -> bool:
        """Whether "Now!" is said at all. It is while an obstacle is taught, and for someone who mistimes the sign."""
        return self._has_card and (bool(self.lesson) or self._cued_passes_left > 0)

    @property
    def says_now(self) -> bool:
        play, prompt = self._play, self._play.round.prompt
        if play.paused or play.resumes_in > 0 or (play.waits_for_glove and play.command.gesture == REST):
            return False
        return bool(prompt and prompt.now and self.cues_timing and self.asked == prompt.gesture and not prompt.relax)

    @property
    def is_clenched(self) -> bool:
        """Whether the round should wait while the hand is helped to let go."""
        play, prompt = self._play, self._play.round.prompt
        if play.waits_for_glove or play.command.gesture == REST or self._clock < self._let_go_help_at:
            return False
        in_asked_hold = prompt and prompt.gesture == play.command.gesture and not prompt.relax and 0 < prompt.done < 1
        return play.tense_s >= (_LONGEST_ASKED_HOLD_S if in_asked_hold else TENSE_S)

    def helped_to_let_go(self, managed: bool) -> None:
        self._told = None
        self._let_go_help_at = self._clock + (TENSE_S if managed else _TENSE_AGAIN_S)

    def take_failing_gesture(self) -> str | None:
        """Return a gesture that keeps failing. Each is returned only once in a round."""
        return self._failures.take()

    def update(self, dt: float, events: Iterable[RoundEvent]) -> None:
        play = self._play
        if play.paused or play.resumes_in > 0:
            return
        self._clock += dt
        if play.command.gesture in play.mapping:
            self._last_made = play.command.gesture
            self._made_here.add(play.command.gesture)
        if play.waits_for_glove:
            self._let_go_help_at += dt  # Holding on while the glove moves is what the patient was asked to do.
        elif not (self._is_drive and play.idle_s > _RESTING_S):
            self._failures.watch(dt, play.round.prompt, play.command.gesture)
        if play.round.progress > self._furthest + _HEADWAY or play.waits_for_glove:
            self._furthest, self._headway_at = play.round.progress, self._clock
        if self._told and not self._still_applies(self._told):
            self._told = None
        for event in events:
            self._notice(event)
            if event.kind == "obstacle":
                self._made_here.clear()
        self._explain_uncounted()
        self._follow_prompt(dt)

    def _follow_prompt(self, dt: float) -> None:
        """Note the lesson, and the gesture to show. While the sphere is steered, the prompt's changes too often."""
        self._lessons_seen.add(self.lesson)
        if isinstance(self._play.round, DriveRound) and abs(self._play.round.sphere.speed) >= _STANDSTILL:
            self._rolled_at = self._clock
        asked = self.asked
        self._unsteady_s = self._unsteady_s + dt if asked != self._steady_gesture else 0.0
        steering = isinstance(self._play.round, DriveRound) and REST not in (asked, self._steady_gesture)
        if self._unsteady_s >= _STEADY_S or not steering:
            self._steady_gesture = asked

    def _teach(self, gesture: str) -> Advice:
        """Return the lesson with the gesture that its words are about. A sphere that stands must first get there."""
        round, taught = self._play.round, gesture
        if isinstance(round, DriveRound) and (obstacle := round.obstacle):
            if obstacle.kind == "stop":
                taught = REST
            elif obstacle.control != "go":
                taught = round.hand.gesture_of(obstacle.control) or gesture
            if taught != gesture and self._clock - self._rolled_at >= _STANDING_S:
                return Advice("show", gesture)
        return Advice("lesson", taught, words=self.lesson)

    def _should_show(self, prompt: Prompt) -> bool:
        """Return whether to show the prompt's gesture. Someone who is already doing the right thing is left alone."""
        wanted = REST if prompt.relax else prompt.gesture
        return prompt.relax or (prompt.now and wanted != self._play.command.gesture)

    def _notice(self, event: RoundEvent) -> None:
        detail = event.detail
        gesture = str(detail.get("gesture", REST))
        if event.kind == "miss" and (topic := _MISS_TOPICS.get(detail["reason"])):
            self._mistimed += topic in ("late", "early")
            if self._mistimed >= _MISTIMED_FOR_CUE:
                self._mistimed, self._cued_passes_left = 0, _PASSES_TO_LEARN
            self._tell(Advice(topic, self._remedy(topic, detail), str(detail.get("made", REST))))
        elif event.kind == "obstacle" and detail["passed"]:
            self._passes.update(self._lessons_seen)
            self._lessons_seen.clear()
            self._failures.succeeded(gesture)
            self._mistimed, self._cued_passes_left = 0, max(self._cued_passes_left - 1, 0)
        elif event.kind == "obstacle":
            self._lessons_seen.clear()
            # In Drive, a star that is lost with a clenched hand, or after the right gesture, says nothing against it.
            if not (self._is_drive and (detail.get("reason") == "tense" or gesture in self._made_here)):
                self._failures.failed(gesture, gave_way=bool(detail.get("helped")))
        elif event.kind == "respawn":
            self._furthest, self._headway_at = self._play.round.progress, self._clock

    def _remedy(self, topic: MissTopic, detail: Detail) -> str:
        """Return the gesture that would have avoided a miss. It is rest if letting go would, or no one gesture."""
        prompt = self._play.round.prompt
        let_go_late = topic == "late" and (detail.get("obstacle") == "stop" or (prompt and prompt.gesture == REST))
        rolled_into_it = topic == "bump" and detail.get("action") == "accelerate"
        return REST if let_go_late or rolled_into_it else str(detail.get("gesture", REST))

    def _explain_uncounted(self) -> None:
        play = self._play
        if play.repetitions > self._repetitions:
            self._repetitions, self._uncounted, self._counted_at = play.repetitions, play.uncounted, self._clock
        # Steering takes small corrections that do not count, so Drive's coach waits longer, also at the start.
        if self._clock - self._counted_at < _NOTHING_COUNTED_S or (
            self._is_drive and self._clock - max(self._counted_at, 0.0) < _NOTHING_COUNTED_IN_DRIVE_S
        ):
            return
        topic = _UNCOUNTED_TOPICS.get(play.last_uncounted_reason)
        if topic and play.uncounted - self._uncounted >= _UNCOUNTED_IN_A_ROW and not self._told:
            self._tell(Advice(topic, self._last_made))
            if self._told or self._clock < self._quiet_until.get(topic, 0.0):
                self._uncounted = play.uncounted

    def _tell(self, advice: Advice) -> None:
        """Give the advice, unless that would nag, crowd out other advice or contradict the prompt."""
        if self._clock < self._quiet_until.get(advice.topic, 0.0) or self._contradicts_prompt(advice):
            return
        if self._told and self._clock - self._told_at < _SHORTEST_S:
            return
        self._told, self._told_at = advice, self._clock
        self._times_told[advice.topic] += 1
        self._quiet_until[advice.topic] = self._clock + min(
            _REPEAT_S * self._times_told[advice.topic], _LONGEST_REPEAT_S
        )

    def _still_applies(self, advice: Advice) -> bool:
        shown_s = self._clock - self._told_at
        followed = advice.topic in ASKS_FOR_REST and self._play.idle_s >= _RESTED_S and shown_s >= _SHORTEST_S
        return shown_s < _SHOWN_S and not followed and not self._contradicts_prompt(advice)

    def _contradicts_prompt(self, advice: Advice) -> bool:
        prompt = self._play.round.prompt
        if advice.topic in ASKS_FOR_REST:
            # A hand that has let go, and is asked for a new hold, must not be told to relax.
            return bool(prompt and prompt.now and prompt.gesture != REST and self._play.idle_s >= _RESTED_S)
        if not self._has_card or advice.topic in ("no_purpose", "fell"):
            return False
        if prompt is None:
            return advice.topic in ("weak", "let_go")  # The hold is over, and the card says "Relax".
        return prompt.gesture != advice.gesture or (prompt.relax and advice.topic not in ("wrong", "early"))
