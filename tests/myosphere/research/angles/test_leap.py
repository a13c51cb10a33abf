import gzip
import time
from contextlib import closing
from itertools import cycle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from myosphere.research.angles.trackers import OUT_OF_VIEW, Leap, finger_angles
from tests.fakes.leap import FakeLeap, frame_of


def until(condition):
    deadline = time.monotonic() + 20
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


@given(st.floats(1, 80), st.lists(st.floats(-30, 100), min_size=4, max_size=4))
def test_a_made_up_hand_gives_its_angles_back(thumb, fingers):
    assert finger_angles(frame_of([thumb, *fingers]), "right") == pytest.approx([thumb, *fingers], abs=1e-6)


@given(st.recursive(st.none() | st.floats() | st.text(max_size=3), lambda inner: st.lists(inner, max_size=3)))
def test_an_odd_frame_is_no_hand(odd):
    frame = frame_of([10] * 5)
    frame["pointables"][1]["pipPosition"] = [odd, odd]
    assert finger_angles(frame, "right") is None
    assert finger_angles({"hands": odd, "pointables": odd}, "right") is None


def test_the_other_hand_does_not_count():
    assert finger_angles(frame_of([10] * 5, "left"), "right") is None


def test_it_follows_the_hand_out_of_view_and_through_a_restart_of_the_service():
    shown = [frame_of([10, 20, 30, 40, 50])]
    with FakeLeap(lambda: shown[0]) as service:
        leap = Leap(port=service.port)
        until(lambda: leap.fault == "")
        shown[0] = frame_of(None)
        until(lambda: leap.fault == OUT_OF_VIEW)
        assert leap.angles is None
        shown[0] = "{not json"
    with closing(leap):
        until(lambda: "bridge" in leap.fault)
        with FakeLeap(lambda: frame_of([5] * 5), service.port):
            until(lambda: (angles := leap.angles) is not None and np.allclose(angles, 5))


def test_a_real_grab_replayed(shared_data):
    frames = cycle(gzip.decompress((shared_data / "leap/grab.jsonl.gz").read_bytes()).decode().splitlines()[::3])
    seen = []
    with FakeLeap(lambda: next(frames)) as service, closing(Leap(port=service.port)) as leap:

        def has_opened_and_closed():
            seen.extend([] if (angles := leap.angles) is None else angles[1:])
            return seen and max(seen) > 50 and min(seen) < -10

        until(has_opened_and_closed)
    assert min(seen) > -17 and max(seen) < 57
