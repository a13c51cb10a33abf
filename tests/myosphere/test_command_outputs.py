"""Where commands save: a bad place is refused before the work, and a second Ctrl-C loses nothing."""

import signal

import numpy as np
import pytest

from recognizer.recordings import write_recording


@pytest.mark.parametrize(
    ("command", "suffix"),
    [
        ("record --source sim", ".csv"),
        ("angles record --source sim --glove sim", ".csv"),
        ("angles train absent.csv", ".npz"),
        ("stim train", ".npz"),
        ("train absent", ".tflite"),
    ],
)
def test_a_place_that_cannot_even_be_looked_at_is_refused_first(cli, tmp_path, command, suffix):
    result = cli(*command.split(), "--out", tmp_path / ("x" * 300 + suffix))
    assert result.status == 1 and "cannot be written" in result.err and len(result.err.splitlines()) == 1


def test_a_second_ctrl_c_does_not_lose_the_recording(cli, tmp_path, monkeypatch):
    def interrupted(stream, recorder, wait):
        recorder.feed(np.ones((20, 8), np.float32))
        raise KeyboardInterrupt

    def interrupted_again(*given):
        signal.raise_signal(signal.SIGINT)
        write_recording(*given)

    monkeypatch.setattr("myosphere.commands.record._follow_cues", interrupted)
    monkeypatch.setattr("recognizer.recordings.write_recording", interrupted_again)
    assert cli("record", "--source", "sim", "--out", tmp_path / "take.csv").status == 130
    assert len((tmp_path / "take.csv").read_text().splitlines()) == 1 + 20
