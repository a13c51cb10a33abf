from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

import typer

from myosphere.commands.evaluate import print_table, progress_bar
from recognizer import Recording, UserError
from recognizer.gestures import DEFAULT_GESTURES
from recognizer.textfile import require_writable, write_atomically


def train(
    path: Annotated[Path, typer.Argument(help="A data set. For nasri also a folder with a labelled file per person.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The .tflite file to write.")],
    model: Annotated[Literal["live", "nasri"], typer.Option(help="The product's network, or Nasri's.")] = "live",
    labels: Annotated[Literal["soft", "one-hot"], typer.Option(help="One-hot labels are for nasri only.")] = "soft",
    epochs: Annotated[int | None, typer.Option(min=1, help="Passes over the data.")] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**32 - 1, help="Fixes everything that is random.")] = 0,
    folds: Annotated[
        int | None, typer.Option(min=2, help="Also cross-validate, by this many groups of people.")
    ] = None,
) -> None:
    """Train a network, and save it for LiteRT."""
    if model == "live" and labels != "soft":
        raise UserError("The live network learns from soft labels only. Leave out --labels, or add --model nasri.")
    _require_network_file(out)
    with progress_bar(logged=True) as progress:
        if model == "live":
            from recognizer.training import train_live

            scores = train_live(path, out, seed=seed, epochs=epochs, folds=folds, progress=progress)
        else:
            scores = _train_nasri(path, out, labels, epochs, seed, folds, progress)
    if scores:
        means = {key: sum(fold[key] for fold in scores) / len(scores) for key in scores[0]}
        rows = {**{str(number): fold for number, fold in enumerate(scores, 1)}, "Mean": means}
        print_table(["Fold", *means], [[name, *(f"{row[key]:.3f}" for key in means)] for name, row in rows.items()])
    if out.exists():
        typer.echo(f"Saved {out}")


def _require_network_file(out: Path) -> None:
    if out.suffix.lower() != ".tflite" or out.is_dir():
        raise UserError(f"{out} is not a name for a network's file. Give one that ends in .tflite.")
    require_writable(out)


def _train_nasri(
    path: Path,
    out: Path,
    labels: Literal["soft", "one-hot"],
    epochs: int | None,
    seed: int,
    folds: int | None,
    progress: Callable[[str, float], None],
) -> list[dict[str, float]]:
    from recognizer.evaluation import datasets
    from recognizer.evaluation.cross_validation import cross_validate
    from recognizer.published.nasri import network, training
    from recognizer.recordings.reader import read_labelled

    sittings = datasets.training_people(path)
    if not sittings:
        raise UserError(f"{path} holds only people who are kept for testing. Choose the whole data set.")
    people = {name: [read_labelled(sitting) for sitting in found] for name, found in sittings.items()}
    everyone = [recording for found in people.values() for recording in found]
    cued = tuple(dict.fromkeys(gesture for recording in everyone for gesture in recording.gestures))
    gestures = DEFAULT_GESTURES if datasets.layout_of(path) == "myo-readings" else cued
    recipe = network.Recipe(labels, epochs, seed)
    runs = (folds or 0) + 1

    def run(number: int, recordings: list[Recording]) -> bytes:
        title = f"Fold {number}. " if number < runs else ""
        return training.train(
            recordings, gestures, recipe, lambda text, done: progress(title + text, (number - 1 + done) / runs)
        )

    results = cross_validate(people, folds, seed, run) if folds else []
    write_atomically(out, run(runs, everyone))
    return [{"accuracy": result.accuracy} for result in results]
