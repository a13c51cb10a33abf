"""The progress bar and the tables that commands print."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from recognizer.toolkit.progress import Progress

_TABLE_WIDTH = 1000  # At this many characters, rich never shortens a figure to fit the terminal.


@contextmanager
def progress_bar(*, logged: bool = False) -> Iterator["Progress"]:
    """Show a progress bar on standard error, and yield the function that sets its text and the share done.

    A file or a pipe gets no bar. With `logged`, it gets a line of text for every 5 % instead.
    """
    from rich.console import Console
    from rich.progress import BarColumn, TaskProgressColumn, TextColumn, TimeRemainingColumn
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
    bar = Bar(*columns, console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal)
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
