import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from myosphere.options import JsonOption
from recognizer.published.catalogue import MODEL_NAMES, PERSONAL

if TYPE_CHECKING:
    from recognizer.evaluation.scores import Evaluation

_TABLE_WIDTH = 1000  # So that rich never shortens a figure to fit the terminal.


def evaluate(
    path: Annotated[Path, typer.Argument(help="A labelled file, a sitting, a folder of files, or a public data set.")],
    model: Annotated[
        str, typer.Option(metavar="NAME", help=f"{', '.join(MODEL_NAMES)}, or a .tflite file made by `train`.")
    ] = PERSONAL,
    cycles: Annotated[int | None, typer.Option(min=1, max=4, help="Côté-Allard's cycles to learn from.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where to save the pictures.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Score a model on signal that it has not learnt from."""
    from recognizer.evaluation import protocols

    with progress_bar() as progress:
        result = protocols.evaluate(path, model, cycles=cycles, progress=progress)
    for note in result.notes:
        typer.echo(note, err=True)
    if as_json:
        typer.echo(json.dumps(_summary(result)))
    else:
        _print(result)
    if out:
        from recognizer.evaluation.pictures import save_pictures

        for picture in save_pictures(result, out):
            typer.echo(f"Saved {picture}", err=True)


@contextmanager
def progress_bar(*, logged: bool = False) -> Iterator[Callable[[str, float], None]]:
    """Shows a text and the share done on standard error. With `logged`, a file or pipe gets a line each twentieth."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    console = Console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
    bar = Progress(*columns, console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal)
    task = bar.add_task("Reading", total=None)
    last_logged = 0

    def show(text: str, done: float) -> None:
        nonlocal last_logged
        bar.update(task, description=text, completed=done, total=1)
        if logged and bar.disable and int(done * 20) != last_logged:
            last_logged = int(done * 20)
            typer.echo(f"{done:4.0%} {text}", err=True)

    if bar.disable:
        yield show
    else:
        with bar:
            yield show


def print_table(header: list[str], rows: list[list[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    columns = (Column(title, justify="right" if index else "left") for index, title in enumerate(header))
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        table.add_row(*row)
    Console(width=_TABLE_WIDTH, markup=False, emoji=False, highlight=False).print(table, "", sep="")


def _summary(result: "Evaluation") -> dict[str, object]:
    scores = result.pooled
    return {
        "accuracy": result.accuracy,
        "model": result.model,
        "protocol": result.protocol,
        "window_ms": result.window_ms,
        "gestures": scores.names,
        "sensitivity": scores.sensitivity,
        "specificity": scores.specificity,
        "confusion": scores.confusion.tolist(),
        "parts": {name: part.accuracy for name, part in result.parts.items()},
        "notes": result.notes,
    }


def _print(result: "Evaluation") -> None:
    scores = result.pooled
    typer.echo(f"Model: {result.model}, {result.window_ms:.0f} ms for each decision\nProtocol: {result.protocol}\n")
    if len(result.parts) > 1:
        print_table(["", "Accuracy"], [[name, _percent(part.accuracy)] for name, part in result.parts.items()])
    print_table(
        ["Gesture", "Sensitivity", "Specificity"],
        [[name, _percent(scores.sensitivity[name]), _percent(scores.specificity[name])] for name in scores.names],
    )
    print_table(
        ["Cued \\ answered", *scores.names],
        [[name, *map(str, row)] for name, row in zip(scores.names, scores.confusion, strict=True)],
    )
    mean = f" (mean of {len(result.parts)})" if len(result.parts) > 1 else ""
    typer.echo(f"Accuracy: {_percent(result.accuracy)}{mean}")


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:.1f} %"
