"""`myosphere train` trains a network for recognizing gestures."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from myosphere.options import EpochsOption, SeedOption
from myosphere.terminal import print_table, progress_bar
from myosphere_core.errors import UserError
from myosphere_core.files import require_writable


def train(
    path: Annotated[Path, typer.Argument(help="A data set. For nasri also a folder with a labelled file per person.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The .tflite file to write.")],
    model: Annotated[Literal["live", "nasri"], typer.Option(help="The product's network, or Nasri's.")] = "live",
    labels: Annotated[Literal["soft", "one-hot"], typer.Option(help="One-hot labels are for nasri only.")] = "soft",
    epochs: EpochsOption = None,
    seed: SeedOption = 0,
    folds: Annotated[
        int | None, typer.Option(min=2, help="Also cross-validate, by this many groups of people.")
    ] = None,
) -> None:
    """Train a network, and save it for LiteRT."""
    from recognizer.recordings.reader import is_folder

    if model == "live" and labels != "soft":
        raise UserError("The live network learns from soft labels only. Leave out --labels, or add --model nasri.")
    if out.suffix.lower() != ".tflite" or is_folder(out):
        raise UserError(f"{out} is not a name for a network's file. Give one that ends in .tflite.")
    require_writable(out)
    with progress_bar(logged=True) as progress:
        if model == "live":
            from recognizer.training.live import train_live

            scores = train_live(path, out, seed=seed, epochs=epochs, folds=folds, progress=progress)
        else:
            from recognizer.published.nasri.network import NasriRecipe
            from recognizer.training.nasri import train_nasri

            scores = train_nasri(path, out, NasriRecipe(labels, epochs, seed), folds, progress)
    if scores:
        means = {key: sum(fold[key] for fold in scores) / len(scores) for key in scores[0]}
        rows = {**{str(number): fold for number, fold in enumerate(scores, 1)}, "Mean": means}
        print_table(["Fold", *means], [[name, *(f"{row[key]:.3f}" for key in means)] for name, row in rows.items()])
    typer.echo(f"Saved {out}")
