import numpy as np
import pytest

from myosphere.research.angles.recording import AngleRecording, read_angles, write_angles
from myosphere_core.errors import UserError
from tests.myosphere.research.angles.bending import bending


@pytest.mark.parametrize("name", ["hand.csv", "hand.csv.gz"])
def test_gaps_and_trials_survive_a_round_trip(tmp_path, name):
    recording = bending(3, 200)
    recording.angles[:250] = np.nan
    recording.angles[450:460, 2] = np.nan
    write_angles(recording, tmp_path / name)
    read = read_angles(tmp_path / name)
    np.testing.assert_array_equal(read.samples, recording.samples)
    np.testing.assert_array_equal(read.angles, recording.angles)
    assert read.joins == (200, 400)
    assert read.stretches() == [(250, 400), (400, 450), (460, 600)]


def test_a_spreadsheets_copy_reads_the_same(tmp_path):
    path, recording = tmp_path / "hand.csv", bending(2, 50)
    write_angles(recording, path)
    text = path.read_text().replace(",", ";").replace(".", ",").replace("little", "Pinky finger (deg)")
    path.write_text(text, encoding="utf-16")
    np.testing.assert_array_equal(read_angles(path).angles, recording.angles)


@pytest.mark.parametrize(
    ("old", "new", "message"), [("ring", "wrist", "each finger.*ring"), (",1\n", "x,1\n", "line 2.*not an angle")]
)
def test_faults_are_named(tmp_path, old, new, message):
    path = tmp_path / "hand.csv"
    write_angles(bending(1, 50), path)
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(UserError, match=message):
        read_angles(path)


def test_angles_must_match_the_samples():
    with pytest.raises(ValueError, match="shape"):
        AngleRecording(np.zeros((4, 8)), np.zeros((3, 5)))
