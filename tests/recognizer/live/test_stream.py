from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.calibration.cues import perform, timetable
from recognizer.gestures import DEFAULT_GESTURES
from recognizer.live import GestureStream, Recognizer
from recognizer.live.subscription import Topic
from recognizer.sources import Replay, SimulatedArm


@pytest.fixture(scope="module")
def performance():
    return perform(SimulatedArm(sitting=2), timetable(DEFAULT_GESTURES, 1, hold_s=1.5, rest_s=2, first_rest_s=2))


def commands(events):
    return [gesture for gesture, _ in groupby(event.gesture for event in events) if gesture != "rest"]


def test_each_hold_gives_one_right_command(calibration, performance):
    assert commands(Recognizer(calibration).feed(performance.samples)) == list(DEFAULT_GESTURES)


@given(st.lists(st.integers(0, 1200), max_size=12))
def test_events_do_not_depend_on_how_samples_arrive(calibration, performance, cuts):
    samples, recognizer = performance.samples[:1200], Recognizer(calibration)
    pieces = [event for a, b in pairwise([0, *sorted(cuts), 1200]) for event in recognizer.feed(samples[a:b])]
    whole = Recognizer(calibration).feed(samples)
    assert [(e.time, e.gesture) for e in pieces] == [(e.time, e.gesture) for e in whole]
    assert [e.strength for e in pieces] == pytest.approx([e.strength for e in whole])


def test_strength_follows_effort(calibration):
    means = []
    for effort in (0.6, 1.0, 1.4):
        arm = SimulatedArm(sitting=3)
        arm.intend("fist", effort)
        means.append(np.mean([event.strength for event in Recognizer(calibration).feed(arm.produce(2000))[100:]]))
    assert means == pytest.approx([0.6, 1.0, 1.4], rel=0.3)


def test_the_thread_publishes_the_same_events_to_each_subscriber(calibration, performance):
    expected = Recognizer(calibration).feed(performance.samples)
    stream = GestureStream(Replay(performance, clock=None), Recognizer(calibration))
    eager, idle, events = stream.subscribe(), stream.subscribe(), []
    with stream:
        while not events or events[-1].confidence:
            events += eager.take(timeout=10)
    assert [(e.time, e.gesture) for e in events[:-1]] == [(e.time, e.gesture) for e in expected]
    assert idle.take() == events
    assert not stream.has_signal


def test_a_failing_source_ends_the_command_and_is_reported(calibration, performance):
    class Failing(Replay):
        def _take(self, count):
            if len(self._left) < len(performance) - 500:
                raise OSError("gone")
            return super()._take(count)

    stream = GestureStream(Failing(performance, clock=None), Recognizer(calibration))
    subscription, events = stream.subscribe(), []
    with stream:
        while not events or events[-1].confidence:
            events += subscription.take(timeout=10)
    assert (events[-1].gesture, str(stream.error), stream.has_signal) == ("rest", "gone", False)


def test_a_subscriber_that_never_reads_loses_only_its_own_oldest_items():
    topic = Topic(capacity=3)
    slow, quick, seen = topic.subscribe(), topic.subscribe(), []
    for item in range(5):
        topic.publish([item])
        seen += quick.take()
    assert (seen, slow.take(), slow.dropped) == ([0, 1, 2, 3, 4], [2, 3, 4], 2)
