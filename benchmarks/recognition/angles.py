"""Checks whether the finger angles' score owes anything to the start of a trial, and times a live prediction.

usage: python -m benchmarks.recognition.angles FOLDER

FOLDER holds a recording for each person, such as `finger-bend`.
"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from myosphere.research.angles.predictor import AnglePredictor
from myosphere.research.angles.recording import AngleRecording, read_angles
from myosphere.research.angles.regression.fitting import AngleTrainingOptions, fit, training_windows
from myosphere.research.angles.regression.model import AngleModel
from myosphere.research.angles.regression.scores import TEST_STEP, score
from myosphere.research.angles.regression.windows import Windows, split
from recognizer.recordings.reader import sitting_files


def unbroken(windows: Windows) -> Windows:
    """Return the same windows, but with a past that runs on through the trials' boundaries, as it does live."""
    return replace(windows, starts=np.zeros_like(windows.starts))


def feed_ms(model: AngleModel, recording: AngleRecording) -> float:
    with tempfile.TemporaryDirectory() as folder:
        model.save(Path(folder, "hand.npz"))
        predictor = AnglePredictor(Path(folder, "hand.npz"))
    frames = range(0, 2000, 4)
    began = time.process_time()
    for at in frames:
        predictor.feed(recording.samples[at : at + 4], recording.angles[at])
    return 1000 * (time.process_time() - began) / len(frames)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    print("With no reset at a trial's start: R² of the model, of EMG only and of the last angle")
    rows = []
    for file in sitting_files(parser.parse_args().folder):
        earlier, later = split(read_angles(file))
        model = fit(unbroken(training_windows(earlier, "mlp")), AngleTrainingOptions())
        means = score(model, unbroken(Windows.of(later, TEST_STEP))).means()
        rows.append([means[key] for key in ("r2", "r2_emg_only", "r2_persistence")])
        print(file.name, np.round(rows[-1], 3), flush=True)
    print("Mean", np.mean(rows, axis=0).round(3))
    print(f"One live prediction: {feed_ms(model, later):.2f} ms of processor time")


if __name__ == "__main__":
    main()
