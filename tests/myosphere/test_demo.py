"""Tests of the demo's choice of levels, its recorded signal and its figures."""

import json

import numpy as np
import pytest

from myosphere.demo.levels import demo_levels
from myosphere.demo.results import RoundResult, summary
from myosphere.demo.signal import BatchedRecognizer
from myosphere_core.level_kinds import LEVEL_KINDS
from recognizer.live import Recognizer


@pytest.mark.parametrize("kind", LEVEL_KINDS)
def test_a_kind_stands_for_three_of_its_levels_in_order(tmp_path, kind):
    levels = demo_levels(tmp_path, kind)
    assert [level.kind for level in levels] == [kind] * 3
    assert levels[0].id < levels[1].id < levels[2].id


def test_an_own_level_that_is_named_like_a_kind_wins(tmp_path):
    (tmp_path / "levels").mkdir()
    (tmp_path / "levels/drive.yaml").write_text("version: 1\ntitle: Mine\ntrack: [hurdle]\n", "utf-8")
    assert [level.title for level in demo_levels(tmp_path, "drive")] == ["Mine"]


def test_the_score_is_the_mean_over_all_rounds():
    figures = summary([RoundResult(True, 0, 9, 10, 12, 60.0), RoundResult(False, 1, 12, 40, 3, 30.0), RoundResult()])
    assert (figures["score"], figures["repetitions"], figures["seconds"]) == (0.4, 15, 90)


def test_batches_give_the_same_events_at_the_same_time(calibration, wizard_recording):
    samples = wizard_recording.samples[:2600]
    plain, batched = Recognizer(calibration), BatchedRecognizer(Recognizer(calibration), samples)
    seen = set()
    for at in range(0, len(samples), 10):
        if at in (0, 300):
            plain.restart(1000 + at)
            batched.restart(1000 + at)
        expected, found = plain.feed(samples[at : at + 10]), batched.feed(samples[at : at + 10])
        assert [(each.time, each.gesture) for each in found] == [(each.time, each.gesture) for each in expected]
        seen |= {each.gesture for each in found}
    assert len(seen) > 1


def test_a_signal_is_played_until_it_ends_and_needs_a_calibration(cli, shared_data, tmp_path):
    sitting, signal = shared_data / "myo-readings/_readings_right_hand/10101-1", tmp_path / "rest.csv"
    np.savetxt(signal, np.random.default_rng(0).normal(0, 1.5, (4000, 8)), "%d", ",")
    arguments = ("demo", "--headless", "--json", "--level", "guided", "--signal", signal)
    assert "--replay" in cli(*arguments).err
    result = json.loads(cli(*arguments, "--replay", sitting).out.splitlines()[-1])
    assert (result["rounds"], result["finished"], result["score"], result["repetitions"]) == (3, 0, 0, 0)
    assert result["seconds"] == pytest.approx(20, abs=0.1)
