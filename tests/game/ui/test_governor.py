"""The quality settles quickly, and never goes to and fro."""

from itertools import groupby

import pytest

from game.ui.governor import QualityGovernor
from game.ui.window import Window


def qualities(governor, frame_ms, seconds=30):
    """Draw with these frame times for the three qualities. Return the qualities in turn, and when the last began."""
    now, seen = 0.0, []
    while now < seconds:
        seen.append((governor.quality, now))
        now += (frame_s := dict(zip(("full", "light", "plain"), frame_ms, strict=True))[governor.quality] / 1000)
        governor.observe(frame_s)
    steps = [next(run) for _, run in groupby(seen, lambda each: each[0])]
    return [quality for quality, _ in steps], steps[-1][1]


@pytest.mark.parametrize(
    ("frame_ms", "expected"),
    [
        ((16.7, 16.7, 16.7), ["full"]),
        ((30, 20, 15), ["full", "light"]),
        ((90, 60, 45), ["full", "light", "plain"]),
        ((33.3, 33.3, 33.3), ["full", "light", "full"]),  # A 30 Hz display sets the pace.
    ],
)
def test_it_settles_within_five_seconds(frame_ms, expected):
    steps, settled_s = qualities(QualityGovernor("full"), frame_ms)
    assert steps == expected and settled_s < 5


def test_stalls_do_not_lower_the_quality():
    governor = QualityGovernor("full")
    for frame in range(600):
        governor.observe(2.0 if frame % 50 == 7 else 0.016)
        assert governor.quality == "full"


def test_a_fixed_quality_stays():
    assert qualities(QualityGovernor("full", adapts=False), (90, 60, 45))[0] == ["full"]


def test_frames_are_timed_with_a_clock_that_has_fine_steps(monkeypatch):
    monkeypatch.setattr("time.monotonic", lambda: 0.0)  # On Windows it stands still for 15.6 ms at a time.
    with Window(offscreen=True, size=(64, 36)) as window:
        steps = []
        monkeypatch.setattr(window, "update", steps.append)
        window.run(lambda: len(steps) == 2 and window.quit())
        assert min(steps) > 0 and window.quality == "full"


@pytest.mark.parametrize(("frame_ms", "expected"), [((20, 17, 16.5), ["light", "plain"]), ((14, 12, 10), ["light"])])
def test_a_software_renderer_leaves_room_to_keep_up_with_the_display(frame_ms, expected):
    assert qualities(QualityGovernor("light", in_software=True), frame_ms)[0] == expected
