"""Trains a network of Nasri's design, such as the guest, on a data set."""

from pathlib import Path

from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically
from myosphere_core.gestures import DEFAULT_GESTURES
from recognizer.evaluation import datasets
from recognizer.evaluation.protocols import cross_validate
from recognizer.published.nasri import training
from recognizer.published.nasri.network import NasriRecipe
from recognizer.recording import Recording
from recognizer.recordings.reader import read_labelled
from recognizer.toolkit.progress import Progress, part_of


def train_nasri(
    path: Path, out: Path, recipe: NasriRecipe, folds: int | None, progress: Progress
) -> list[dict[str, float]]:
    """Train on the data set at `path` and write the network to `out`.

    With `folds`, it also returns the accuracy on each group of people under a network that never saw them.
    """
    sittings = datasets.training_people(path)
    if not sittings:
        raise UserError(f"{path} holds only people who are kept for testing. Choose the whole data set.")
    people = {name: [read_labelled(sitting) for sitting in found] for name, found in sittings.items()}
    everyone = [recording for found in people.values() for recording in found]
    cued = tuple(dict.fromkeys(gesture for recording in everyone for gesture in recording.gestures))
    gestures = DEFAULT_GESTURES if datasets.layout_of(path) == "myo-readings" else cued
    runs = (folds or 0) + 1

    def run(number: int, recordings: list[Recording]) -> bytes:
        title = f"Fold {number}. " if number < runs else ""
        return training.train(recordings, gestures, recipe, part_of(progress, title, number - 1, runs))

    results = cross_validate(people, folds, recipe.seed, run) if folds else []
    write_atomically(out, run(runs, everyone))
    return [{"accuracy": result.accuracy} for result in results]
