"""Scores commands on continuous recordings, by the definitions of the external script `score_commands.py`.

The product's own rows come from running that script as a program. The baselines, the curve and the other data sets call
its functions instead, which saves starting a process for each sitting.
"""

import importlib.util
import json
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from myosphere_core.arrays import Ints
from myosphere_core.gestures import REST
from recognizer import Recording
from recognizer.calibration import Calibration
from recognizer.live import Recognizer
from recognizer.live.stream import StreamingRecognizer
from recognizer.models.alignment import envelope
from recognizer.published.catalogue import streaming_recognizer
from recognizer.recording import RATE, Samples
from recognizer.recordings import read_recording
from recognizer.recordings.splitting import split_holds

RecognizerFactory = Callable[[Recording], StreamingRecognizer]


def recognizer_factory(model: str, caution: float = 0.5) -> RecognizerFactory:
    """Return a function that fits `model` to a recording. The model `knn` is the product without its network."""
    if model in ("personal", "knn"):
        return lambda recording: Recognizer(Calibration.fit(recording), caution, network=model == "personal")
    return lambda recording: streaming_recognizer(model, recording)


def commands_per_sample(recognizer: StreamingRecognizer, samples: Samples, labels: dict[str, int]) -> Ints:
    """Return the label of the command in force at each sample, as an array of shape (samples,). Rest is 0."""
    recognizer.restart()
    events = recognizer.feed(samples)
    in_force = np.searchsorted([round(event.time * RATE) for event in events], np.arange(len(samples)), side="right")
    return np.array([0, *(labels[event.gesture] for event in events)]).take(in_force)


class CommandScorer:
    """Scores recognizers with `tools/score_commands.py` on the data sets in `data/`, both in the folder `shared`."""

    def __init__(self, shared: Path) -> None:
        self.script, self.data = shared / "tools" / "score_commands.py", shared / "data"
        specification = importlib.util.spec_from_file_location("score_commands", self.script)
        assert specification and specification.loader
        self.tool: Any = importlib.util.module_from_spec(specification)
        specification.loader.exec_module(self.tool)

    def run(self, *options: str) -> dict[str, float]:
        """Run the script on the product's command line, and return the figures that it prints."""
        product = shlex.join([sys.executable, "-m", "myosphere"])
        command = [sys.executable, str(self.script), str(self.data / "myo-readings"), "--product", product, *options]
        return dict(json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout))

    def myo_readings(self, make: RecognizerFactory, mode: str = "") -> dict[str, float]:
        """Score the check people. With the mode `--refit`, the model is fitted afresh on the warm-up alone."""
        tool, results = self.tool, []
        labels = {name: label for label, name in tool.NAMES.items()}
        for person in tool.CHECK_PEOPLE:
            for sitting in tool.sessions(self.data / "myo-readings", person)[mode == "--refit" :]:
                rows, test, spans = tool.split(sitting, 3)
                rows = tool.split(sitting, 1)[0] if mode == "--refit" else rows
                test, spans = tool.shorten(test, spans) if mode == "--short" else (test, spans)
                recognizer = make(Recording(rows[:, :8], RATE, np.array([tool.NAMES[cue] for cue in rows[:, 8]])))
                results.append(tool.score(test, spans, commands_per_sample(recognizer, test[:, :8], labels)))
        return dict(tool.summary(results))

    def grasps(self, make: RecognizerFactory) -> dict[str, float]:
        """Calibrate on each gesture's first three holds, and test on all the others."""
        scored = []
        for person in sorted((self.data / "grasps").iterdir()):
            takes = {file.name.split(".")[0]: read_recording(file) for file in sorted(person.iterdir())}
            labels = {name: label for label, name in enumerate((REST, *takes))}
            parts = [split_holds(_model_labelled(take, name), [name]) for name, take in takes.items()]
            recognizer = make(Recording.join([first for first, _ in parts]))
            for _, later in parts:
                holds = later.holds()
                cuts = pairwise([0, *((a.stop + b.start) // 2 for a, b in pairwise(holds)), len(later)])
                spans = [(labels[h.gesture], a, h.start, h.stop, b) for h, (a, b) in zip(holds, cuts, strict=True)]
                output = commands_per_sample(recognizer, later.samples, labels)
                scored += self.tool.score(later.samples, spans, output)[0]
        clean, wrong, delay, _ = np.array(scored, float).T
        return {"holds": len(clean), "clean": clean.mean(), "wrong": wrong.mean(), "delay": float(np.nanmedian(delay))}

    def brief_gestures(self, make: RecognizerFactory) -> dict[str, float]:
        """Calibrate on three trials of each gesture, and play the rest of the file as one stream."""
        trials = [
            trial for file in sorted((self.data / "brief-gestures").iterdir()) for trial in _first_commands(file, make)
        ]
        return {
            "trials": sum(cue != REST for cue, _ in trials),
            "right first": float(np.mean([first == cue for cue, first in trials if cue != REST])),
            "quiet rests": float(np.mean([first == cue for cue, first in trials if cue == REST])),
        }


def _first_commands(file: Path, make: RecognizerFactory) -> Iterator[tuple[str, str]]:
    """Yield each later trial's cue, with the first command that starts in it, or rest if none does."""
    recording = read_recording(file)
    recognizer, later = make(recording[: recording.joins[2]]), recording[recording.joins[2] :]
    names = (REST, *recognizer.gestures)
    output = commands_per_sample(recognizer, later.samples, {name: label for label, name in enumerate(names)})
    started = np.where(np.diff(output, prepend=0) != 0, output, 0)
    for cue, start, stop in later.spans():
        yield cue, names[next((label for label in started[start:stop] if label), 0)]


def _model_labelled(take: Recording, gesture: str) -> Recording:
    """Give cues to a recording of grasps, which has none.

    A hold is where the amplitude stays above the geometric mean of its low and its high level. Gaps of less than 0.5 s
    are bridged, and a hold must last more than 1.25 s.
    """
    level = envelope(take.samples, width=61).mean(axis=1)
    low, high = np.quantile(level, [0.2, 0.8])
    edges = np.flatnonzero(np.diff(level > np.sqrt(low * high), prepend=False, append=False)).reshape(-1, 2)
    held = np.zeros(len(take), bool)
    for (start, stop), (following, _) in pairwise([*edges, (np.inf, 0)]):
        held[start : following if following - stop < RATE / 2 else stop] = True
    for start, stop in np.flatnonzero(np.diff(held, prepend=False, append=False)).reshape(-1, 2):
        held[start:stop] = stop - start > 1.25 * RATE
    return Recording(take.samples, take.rate, np.where(held, gesture, REST))
