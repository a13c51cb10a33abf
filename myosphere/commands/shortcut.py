"""`myosphere shortcut` makes or removes the desktop shortcuts."""

from typing import Annotated

import typer


def shortcut(
    clinic: Annotated[bool, typer.Option(help="Also make one for the therapist's pages.")] = True,
    remove: Annotated[bool, typer.Option("--remove", help="Take the shortcuts away. The data stays.")] = False,
) -> None:
    """Put Myosphere on the desktop and in the system's menu."""
    from myosphere.shortcuts.manager import make_shortcuts, remove_shortcuts

    places = remove_shortcuts() if remove else make_shortcuts(clinic=clinic)
    for place in places:
        typer.echo(f"{'Removed' if remove else 'Made'} {place}")
    if not places:
        typer.echo("There was no shortcut to remove.")
