"""The coach on real rounds, with commands given directly."""

from types import SimpleNamespace

import pytest

from game.levels import Level
from game.rules.controls import STEP
from game.rules.difficulty import Difficulty
from game.rules.factory import new_round
from game.rules.messages import RoundEvent
from game.session.coach import ASKS_FOR_REST, Coach
from game.session.let_go import PATIENCE_S, LetGoHelp
from myosphere_core.gestures import GestureEvent

MAPPING = {"fist": "accelerate", "radial": "jump"}


class Coached:
    """As much of a `Play` as the coach reads. `said` has each new piece of advice."""

    def __init__(self, *pieces, kind="guided", teach=False, mapping=MAPPING):
        level = Level(id="test", title="Test", kind=kind, teach=teach, track=[{"kind": piece} for piece in pieces])
        self.round, self.mapping = new_round(level, mapping, Difficulty(adapt=False)), mapping
        self.command = SimpleNamespace(gesture="rest")
        self.paused = self.waits_for_glove = False
        self.repetitions = self.uncounted = self.resumes_in = self.idle_s = self.tense_s = 0
        self.last_uncounted_reason = None
        self.coach, self.said, self.nows = Coach(self), [], 0

    def play(self, seconds, hand=lambda prompt: ("rest", 0), until=lambda: False):
        for _ in range(round(seconds / STEP)):
            gesture, strength = hand(self.round.prompt)
            before, self.command.gesture = self.coach.advice, gesture
            self.idle_s, self.tense_s = (self.idle_s + STEP, 0) if gesture == "rest" else (0, self.tense_s + STEP)
            self.coach.update(STEP, self.round.step(gesture, strength))
            if (advice := self.coach.advice) and advice != before:
                self.said.append(advice)
            self.nows += self.coach.says_now
            if self.round.level.kind == "guided":
                self.assert_consistent()
            if until() or self.round.finished:
                return

    def assert_consistent(self):
        coach, advice, prompt = self.coach, self.coach.advice, self.round.prompt
        if coach.asked == "rest" and prompt and prompt.gesture != "rest":
            assert not coach.lesson and not coach.says_now
        if advice and advice.topic in ASKS_FOR_REST:
            assert coach.asked == "rest"
        if advice and advice.topic in ("weak", "let_go", "wrong"):
            assert coach.asked == advice.gesture


def on_cue(gesture=None, strength=1.0):
    return lambda prompt: (gesture or prompt.gesture, strength) if prompt and prompt.now else ("rest", 0)


def clenched(prompt):
    return "fist", 1.0


@pytest.mark.parametrize(
    ("piece", "hand", "topic"),
    [
        ("ramp", on_cue("radial"), "wrong"),
        ("ramp", on_cue("rest"), "late"),
        ("ramp", on_cue(strength=0.1), "weak"),
        ("ramp", clenched, "tense"),
        ("bridge", on_cue(strength=1.8), "strong"),
        ("ramp", lambda prompt: on_cue()(prompt if prompt and prompt.done < 0.4 else None), "let_go"),
    ],
)
def test_each_kind_of_miss_is_told_apart_and_nothing_contradicts_it(piece, hand, topic):
    (play := Coached(piece, teach=True)).play(12, hand)
    assert (play.said[0].topic, play.said[0].gesture) == (topic, "fist")
    assert play.said[0].made == ("radial" if topic == "wrong" else "rest")


def test_the_same_advice_comes_ever_more_rarely():
    play = Coached(*["hurdle"] * 12)
    play.play(50)
    assert 2 <= len(play.said) <= 4


def test_now_is_said_only_while_teaching_or_after_mistimed_answers():
    (play := Coached(*["ramp"] * 4, teach=True)).play(60, on_cue(), until=lambda: play.round.stars == 2)
    play.play(1, on_cue())
    assert play.nows
    play.nows = 0
    play.play(60, on_cue())
    assert play.round.finished and not play.nows
    (play := Coached("ramp", "ramp")).play(20, until=lambda: play.nows)
    assert play.nows and [advice.topic for advice in play.said] == ["late"]
    play.paused = True
    assert not play.coach.says_now


def test_a_clenched_hand_is_helped_after_ten_seconds_and_then_left_in_peace():
    play = Coached(*["hurdle"] * 12)
    play.play(30, clenched, until=lambda: play.coach.is_clenched)
    assert play.round.time == pytest.approx(10, abs=0.1)
    play.coach.helped_to_let_go(managed=False)
    play.play(50, clenched, until=lambda: play.coach.is_clenched)
    assert not play.coach.is_clenched


def test_a_dropout_is_not_letting_go_and_a_hand_that_cannot_is_not_kept_waiting():
    help = LetGoHelp("fist", 1.0)
    while not help.is_over:
        help.update(0.1, GestureEvent(0, "rest" if 2 < help.seconds < 2.4 else "fist", 1.0, 1.0))
    assert not help.has_let_go and help.seconds == pytest.approx(PATIENCE_S, abs=0.2)


def test_only_a_gesture_that_never_comes_is_reported_and_only_once():
    def without_radial(prompt):
        return on_cue()(prompt if prompt and prompt.gesture == "fist" else None)

    (play := Coached("hurdle", "ramp", "hurdle", "ramp")).play(90, without_radial)
    assert [play.coach.take_failing_gesture() for _ in range(2)] == ["radial", None]
    (play := Coached(*["bridge"] * 3, mapping={"fist": "accelerate"})).play(90, on_cue(strength=2.0))
    assert play.round.stars == 0 and play.coach.take_failing_gesture() is None


def test_holds_that_do_not_count_are_explained_only_when_they_come_in_a_row():
    play = Coached("star", kind="drive")
    play.last_uncounted_reason = "short"
    for play.uncounted, play.repetitions in ((2, 0), (2, 1), (5, 1), (7, 2)):
        play.play(0.1)
        assert not play.said
    play.uncounted = 10
    play.play(18.1, until=lambda: play.coach.advice and play.coach.advice.topic == "too_short")
    assert play.coach.advice.topic == "too_short" and play.round.time > 18


def test_in_drive_someone_who_sits_still_is_shown_a_move_and_a_dull_sphere_is_explained():
    play = Coached(*["stop"] * 4, kind="drive", mapping={"fist": "accelerate"})
    play.play(3.5)
    assert not play.said
    play.play(1)
    assert [(advice.topic, advice.gesture) for advice in play.said] == [("show", "fist")]
    play.play(1, clenched)
    assert play.coach.advice is None
    play.play(8, clenched, until=lambda: play.coach.advice)
    assert (play.coach.advice.topic, play.coach.advice.gesture) == ("late", "rest")  # It rolled over a pad.
    play.play(8, clenched, until=lambda: not play.round.shining)
    assert play.coach.advice.topic == "dull"


def test_in_drive_a_lesson_shows_the_hand_that_its_words_ask_for_until_it_is_learnt():
    play = Coached(*["stop"] * 4, kind="drive", teach=True, mapping={"fist": "accelerate"})
    assert (play.coach.advice.topic, play.coach.advice.gesture) == ("show", "fist")
    play.play(1, clenched)
    assert (play.coach.advice.topic, play.coach.advice.gesture) == ("lesson", "rest")
    assert "Relax" in play.coach.advice.words
    for _ in range(2):
        assert play.coach.lesson
        play.play(0.1, clenched)
        play.coach.update(STEP, [RoundEvent("obstacle", 0, {"obstacle": "stop", "gesture": "fist", "passed": True})])
    assert not play.coach.lesson


def test_in_drive_a_clenched_hand_is_told_to_relax_and_no_steering_gesture_is_blamed():
    mapping = {"fist": "accelerate", "flexion": "reverse", "extension": "grow"}
    game = Coached("road", "road", *["stop"] * 4, kind="drive", mapping=mapping)
    game.play(22, clenched)
    assert [obstacle.miss_reason for obstacle in game.round.course.obstacles] == ["tense"] * 4
    assert game.coach.take_failing_gesture() is None and game.coach.is_clenched


def test_a_long_rest_in_drive_is_not_blamed_on_a_gesture():
    game = Coached("stop", kind="drive")
    game.play(35)
    assert game.coach.take_failing_gesture() is None
