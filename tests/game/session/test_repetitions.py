import pytest

from game.rules.controls import STEP
from game.session.repetitions import RepetitionCounter

REST = ("rest", 1.0)


def judge(*script):
    """Return the holds of a script, judged and in order.

    A step is (gesture, seconds[, strength]), or a function of the counter and the time.
    """
    counter, steps, judged = RepetitionCounter(), 0, []
    for each in script:
        if callable(each):
            each(counter, steps * STEP)
            continue
        gesture, seconds, strength = (*each, 1.0)[:3]
        for _ in range(round(seconds / STEP)):
            judged += counter.observe(steps * STEP, gesture, strength)
            steps += 1
            counter.played(gesture, steps * STEP)
    return sorted(judged + counter.flush(), key=lambda hold: hold.start_s)


def reasons(*script):
    return [hold.reason for hold in judge(*script)]


def useful(gesture, ago_s=0.0):
    return lambda counter, time: counter.mark_useful(gesture, time - ago_s)


def held(gesture, seconds=1.0, strength=1.0):
    return (gesture, seconds, strength), useful(gesture)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ([*held("fist"), REST], [None]),
        ([("fist", 1), REST], ["no_purpose"]),
        ([*held("fist", 0.2), REST], ["short"]),
        ([*held("fist", 1, 0.1), REST], ["weak"]),
        ([*held("fist", 60)], ["not_let_go"]),
        ([*held("fist"), ("rest", 0.45), ("open", 9), REST], ["not_let_go", "no_purpose"]),
        ([*held("fist", 0.05), REST], []),
    ],
)
def test_a_hold_needs_a_purpose_strength_length_and_a_rest(script, expected):
    assert reasons(*script) == expected


def test_a_weak_hand_that_is_slow_to_relax_counts():
    assert reasons(*held("fist", 0.8, 0.2), ("fist", 12, 0.05), REST) == [None]


def test_a_purpose_can_come_late_and_finds_its_own_hold():
    assert reasons(("fist", 1), REST, ("fist", 1), ("rest", 6), useful("fist", 8.5), REST) == [None, "no_purpose"]
    assert reasons(("fist", 1), ("rest", 3), useful("fist"), useful("open", 3.5), REST) == ["no_purpose"]


def test_one_rest_lets_go_of_a_short_chain_but_of_each_gesture_once():
    assert reasons(*held("fist", 4), *held("open"), REST) == [None, None]
    assert reasons(*held("fist"), *held("flexion"), *held("fist"), REST) == [None, None, "not_let_go"]
    chain = [step for gesture in ("fist", "open", "radial", "ulnar") for step in held(gesture, 0.6)]
    assert reasons(*chain, REST) == ["not_let_go", None, None, None]


def test_alternating_without_ever_relaxing_counts_nothing():
    assert set(reasons(*[*held("fist", 0.55), *held("flexion", 0.55)] * 20)) == {"not_let_go"}


@pytest.mark.parametrize("between", [("rest", 0.38), ("open", 0.05), ("rest", 0.45)])
def test_a_hold_with_a_dropout_or_a_slip_counts_once(between):
    assert reasons(*held("fist"), between, *held("fist"), REST).count(None) == 1


def test_a_run_of_taps_counts_once_and_a_single_tap_is_long_enough():
    assert reasons(*[*held("tap", 0.2), ("rest", 1.2)] * 4, REST) == [None]
    assert reasons(*held("tap", 0.2), REST, ("fist", 9)) == [None, "not_let_go"]


def test_blips_do_not_keep_a_hand_from_resting():
    assert reasons(*held("fist"), *[("rest", 0.3), ("open", 0.04)] * 2) == [None]


def test_a_lost_signal_is_not_a_rest():
    def lost(counter, _):
        counter.lose_signal()

    assert reasons(*held("fist"), ("rest", 0.3), lost, ("rest", 0.3), ("fist", 9)) == ["not_let_go"] * 2
    assert reasons(*held("fist"), lost, REST) == [None]


def test_the_time_to_relax_runs_from_being_told_to_letting_go():
    def told(counter, _):
        counter.told_to_stop("fist")

    judged = judge(*held("fist"), told, ("fist", 0.8), REST, *held("fist"), ("rest", 0.1), told, REST)
    assert [hold.relax_s for hold in judged] == [pytest.approx(0.8), None]
