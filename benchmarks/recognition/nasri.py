"""Scores Nasri's network on people of Côté-Allard's whom it has never seen, with soft and with one-hot labels.

usage: python -m benchmarks.recognition.nasri COTE_ALLARD [FOLDER_TO_KEEP_THE_NETWORKS]
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import get_args

from myosphere_core.files import write_atomically
from recognizer.evaluation import datasets, protocols
from recognizer.evaluation.scores import Evaluation
from recognizer.published.nasri import WINDOW, network, training
from recognizer.recording import CHANNELS
from recognizer.recordings.reader import read_labelled
from recognizer.toolkit.libraries import tensorflow
from recognizer.toolkit.progress import silent

PAPER = {"soft": 0.8215, "one-hot": 0.7907}
"""The paper reports these accuracies on its own people and gestures, after 300 epochs."""
EPOCHS = 7


def unseen_people(data: Path, labels: network.Labels, folder: Path, seed: int = 0) -> Evaluation:
    """Train on PreTrainingDataset, and test on Test0 and Test1 of the published evaluation people."""
    recordings = [read_labelled(at) for found in datasets.training_people(data).values() for at in found]
    recipe = network.NasriRecipe(labels, EPOCHS, seed)
    file = folder / f"{labels}.tflite"
    write_atomically(file, training.train(recordings, recordings[0].gestures, recipe, silent))
    return protocols.cote_allard(data, str(file))


def tf_function_ms(calls: int = 200) -> float:
    """The median time in which the network, as a `tf.function`, classifies one window."""
    tf = tensorflow()
    model = network.build(classes=7)
    predict = tf.function(lambda window: model(window, training=False)[0])
    window = tf.random.normal((1, WINDOW, CHANNELS), stddev=20, seed=0)
    predict(window)
    times = []
    for _ in range(calls):
        start = time.perf_counter()
        predict(window).numpy()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def main(data: Path, kept: Path | None = None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for labels in get_args(network.Labels):
            result = unseen_people(data, labels, kept or Path(scratch))
            each = [part.accuracy for part in result.parts.values()]
            print(
                f"{labels}: {result.accuracy:.2%} ({len(each)} people, {min(each):.0%} to {max(each):.0%}); "
                f"the paper, on other data: {PAPER[labels]:.2%}",
                flush=True,
            )
    print(f"as a tf.function: {tf_function_ms():.1f} ms a call")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
