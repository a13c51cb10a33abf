import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest

from myosphere_core.errors import UserError
from myosphere_core.gestures import REST
from recognizer import Recording
from recognizer.calibration.cues import Cue, perform, timetable
from recognizer.published.catalogue import MODEL_NAMES, streaming_recognizer
from recognizer.published.streaming import WindowRecognizer
from recognizer.published.table import TABLE
from recognizer.sources import SimulatedArm

GESTURES = ("fist", "extension")


@pytest.fixture(scope="module")
def recording():
    return perform(SimulatedArm(sitting=1), timetable(GESTURES, 3, 3.0, 3.0))


@pytest.fixture(scope="module")
def played():
    return perform(SimulatedArm(sitting=2), [Cue(REST, 2), Cue("extension", 4), Cue(REST, 4.5)]).samples


@pytest.mark.parametrize("name", TABLE)
def test_each_model_commands_the_gesture_and_lets_go(name, recording, played):
    events = streaming_recognizer(name, recording).feed(played)
    assert [event.time for event in events] == pytest.approx(np.arange(3, len(played), 4) / 200)
    assert [events[at].gesture for at in (90, 299, -1)] == [REST, "extension", REST]
    assert 0.5 < events[299].strength < 1.6
    assert all(0 <= e.confidence <= 1 and (e.gesture != REST or e.strength == 0) for e in events)


@pytest.mark.parametrize(
    ("name", "interval"), [*((name, 0) for name in MODEL_NAMES if name != "personal"), ("hudgins-lda", 1)]
)
def test_events_do_not_depend_on_chunks_or_on_what_came_before_a_restart(name, interval, recording, played):
    recognizer = streaming_recognizer(name, recording, command_interval_s=interval)
    whole = recognizer.feed(played[:900])
    recognizer.restart()
    chunks = np.split(played[:900], np.sort(np.random.default_rng(0).integers(0, 900, 200)))
    assert [event for chunk in chunks for event in recognizer.feed(chunk)] == whole
    recognizer.restart(1000)
    assert recognizer.feed(played[:4])[0].time == pytest.approx(1003 / 200)


def test_with_an_interval_the_command_changes_on_the_second(recording, played):
    events = streaming_recognizer("hudgins-lda", recording, command_interval_s=1.0).feed(played)
    changes = [index for index, (one, other) in enumerate(pairwise(events), 1) if one.gesture != other.gesture]
    assert changes
    assert all(index % 50 == 0 for index in changes)


@pytest.mark.parametrize(("chance", "steps"), [(0.89, 0), (0.91, 20 - 5)])
def test_hudgins_needs_a_sure_majority_of_ten(chance, steps):
    answers = iter([[1, 0]] * 10 + [[1 - chance, chance]] * 20)
    rule = TABLE["hudgins-lda"].rule
    recognizer = WindowRecognizer(lambda _: np.array([next(answers)]), (REST, "fist"), (1, 9), rule, ("fist",))
    events = recognizer.feed(np.ones((rule.window + 29 * 4, 8), np.float32))
    assert sum(event.gesture == "fist" for event in events) == steps


def test_a_long_window_shrinks_to_short_holds(played):
    short = perform(SimulatedArm(sitting=1), timetable(GESTURES, 3, 1.2, 1.5))
    assert streaming_recognizer("bonilla-lda", short).feed(played)[280].gesture == "extension"


@pytest.mark.parametrize("name", TABLE)
def test_a_dead_channel_does_no_harm(name, recording, played):
    alive = np.arange(8) != 6
    recognizer = streaming_recognizer(name, Recording(recording.samples * alive, cues=recording.cues))
    assert recognizer.feed(played[:1200] * alive)[-1].gesture == "extension"


def test_each_error_names_its_cause(recording):
    for arguments, cause in [
        (("knn",), "no model called"),
        (("copaci-knn",), "needs a calibration"),
        (("copaci-knn", Recording(recording.samples)), "cues no gesture"),
        (("copaci-knn", recording, ["pinch"]), "too little of 'pinch'"),
        (("nasri", None, ["pinch"]), "does not know 'pinch'"),
    ]:
        with pytest.raises(UserError, match=cause):
            streaming_recognizer(*arguments)


def test_the_names_load_no_library_and_the_guest_no_tensorflow():
    script = """
import sys
from recognizer.published.catalogue import MODEL_NAMES, streaming_recognizer
assert not {"sklearn", "scipy", "ai_edge_litert", "pydantic"} & set(sys.modules)
streaming_recognizer("nasri")
assert not {"tensorflow", "keras"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
