"""Tests of `myosphere evaluate` and `myosphere train`."""

import json
from importlib.util import find_spec

import pytest

from myosphere_core.resources import ASSETS_FOLDER
from recognizer import Recording
from recognizer.calibration.cues import perform, timetable
from recognizer.published.nasri import training
from recognizer.recordings import write_recording
from recognizer.sources import SimulatedArm


def sitting(path, gestures=("flexion", "extension"), number=0):
    write_recording(perform(SimulatedArm(sitting=number), timetable(gestures, 3, 2.5, 2, first_rest_s=2)), path)
    return path


def test_the_default_model_as_json(cli, tmp_path):
    done = cli("evaluate", sitting(tmp_path / "a.csv"), "--json")
    result = json.loads(done.out.splitlines()[-1])
    assert (done.status, result["model"], result["window_ms"]) == (0, "personal", 260)
    assert 0.7 < result["accuracy"] <= 1
    assert set(result["sensitivity"]) == set(result["specificity"]) == {"rest", "flexion", "extension"}


def test_invented_names_stay_text_in_tables_and_pictures(cli, tmp_path):
    name = r"[/bold] $\nope$ :smile:"
    done = cli("evaluate", sitting(tmp_path / "a.csv", ["fist", name]), "--model", "copaci-knn", "--out", tmp_path)
    assert done.status == 0
    assert done.out.count(name) == 3
    assert (tmp_path / "confusion.png").read_bytes().startswith(b"\x89PNG")


def test_the_guest_says_how_it_differs(cli, tmp_path):
    done = cli("evaluate", sitting(tmp_path / "a.csv", ["fist", "pinch"]), "--model", "nasri", "--out", tmp_path)
    assert done.status == 0
    assert "940 ms" in done.err
    assert "does not know them: pinch" in done.err
    assert (tmp_path / "tsne.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("evaluate missing.csv", "does not exist"),
        ("evaluate empty", "holds no recordings"),
        ("evaluate uncued.csv", "has no cues"),
        ("evaluate rest.csv --model copaci-knn", "no gesture besides rest"),
        ("evaluate short.csv --model copaci-knn", "too little"),
        ("evaluate a.csv --model best", "no model called"),
        ("evaluate a.csv --model missing.tflite", "does not exist"),
        ("evaluate a.csv --model nasri", "none of those gestures"),
        ("evaluate a.csv --cycles 2", "--cycles"),
        ("train a.csv --model nasri --out a.csv", "ends in .tflite"),
        ("train a.csv --model nasri --out a.csv/n.tflite", "n.tflite cannot be written"),
        ("train a.csv --model nasri --out n.tflite --folds 2", "fewer folds"),
        ("train rest.csv --model nasri --out n.tflite", "0 gestures"),
        ("train short.csv --model nasri --out n.tflite", "too little"),
        ("train a.csv --out n.tflite --labels one-hot", "soft labels only"),
    ],
)
def test_a_user_error_gets_one_line(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    recording = perform(SimulatedArm(), timetable(["pinch"], 2, 2, 2, first_rest_s=2))
    files = {"a": recording, "uncued": Recording(recording.samples), "rest": recording[:300], "short": recording[:420]}
    for name, content in files.items():
        write_recording(content, f"{name}.csv")
    (tmp_path / "empty").mkdir()
    done = cli(*arguments.split())
    assert (done.status, done.out, done.err.count("\n")) == (1, "", 1)
    assert cause in done.err


@pytest.mark.skipif(not find_spec("tensorflow"), reason="TensorFlow is not installed")
def test_a_network_is_cross_validated_saved_and_scored_on_new_files_only(cli, tmp_path, monkeypatch):
    train = training.train

    def train_on_everyone_only(recordings, gestures, recipe, progress):
        """Each training takes many seconds, so the guest stands in for the folds' networks."""
        if len(recordings) == 2:
            return train(recordings, gestures, recipe, progress)
        progress("The guest", 1.0)
        return (ASSETS_FOLDER / "guest.tflite").read_bytes()

    monkeypatch.setattr(training, "train", train_on_everyone_only)
    people, out = tmp_path / "people", tmp_path / "mine.tflite"
    for number in range(2):
        sitting(people / f"{number}.csv", number=number)
    done = cli("train", people, "--model", "nasri", "--out", out, "--epochs", 2, "--folds", 2, "--labels", "one-hot")
    assert done.status == 0
    assert "67% Fold 2. The guest" in done.err
    assert "100% Epoch 2 of 2" in done.err
    assert "Mean" in done.out
    sitting(people / "new.csv", number=5)
    result = json.loads(cli("evaluate", people, "--model", out, "--json").out)
    assert list(result["parts"]) == ["new.csv"]
    assert result["accuracy"] > 0.6
