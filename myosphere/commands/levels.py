"""`myosphere levels` lists, checks and copies levels."""

import re
from itertools import count
from typing import TYPE_CHECKING, Annotated

import typer

from myosphere.data_folder import data_folder
from myosphere_core.errors import UserError
from myosphere_core.files import read_bytes, write_atomically

if TYPE_CHECKING:
    from game.levels import Level

app = typer.Typer(help="List the levels, check them, or copy one to change it.")


@app.callback(invoke_without_command=True)
def list_levels(context: typer.Context) -> None:
    if context.invoked_subcommand:
        return
    levels, errors = _all_levels()
    width = max(len(level.id) for level in levels)
    for level in levels:
        obstacles = sum(piece.kind not in piece.ONLY_ROAD for piece in level.track)
        typer.echo(f"{level.id:{width}}  {level.kind:6}  {level.world:6}  {obstacles:3} obstacles  {level.title}")
    for error in errors:
        typer.echo(error, err=True)


@app.command()
def check(
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE]...", help="Level files or ids. Without any, all levels.")
    ] = None,
) -> None:
    """Prove by playing that each level can be finished."""
    from game.levels import check_level
    from game.session.catalogue import named_level

    levels, errors = _all_levels()
    known = {level.id: level for level in levels}
    errors = [] if files else errors
    for name in files or known:
        try:
            checked = check_level(known.get(name) or named_level(data_folder(), name))
        except UserError as error:
            errors.append(error)
        else:
            typer.echo(f"{name}: can be finished. {checked.repetitions} repetitions in about {checked.seconds:.0f} s.")
    for fault in errors:
        typer.echo(fault, err=True)
    raise typer.Exit(1 if errors else 0)


@app.command()
def copy(level_id: Annotated[str, typer.Argument(metavar="ID", help="As `myosphere levels` lists it.")]) -> None:
    """Put a copy of a level into your own levels folder, and print its path."""
    from clinic.log.folder import LEVELS
    from game.levels.loader import MAX_BYTES, shipped_text
    from game.session.catalogue import own_level_file

    own = own_level_file(data_folder(), level_id)
    content = read_bytes(own, MAX_BYTES) if own else shipped_text(level_id).encode()
    name = "my-" + re.sub(r"^(drive-|carry-)?\d+-", "", level_id).removeprefix("my-")
    paths = (data_folder() / LEVELS / f"{name}{f'-{number}' if number > 1 else ''}.yaml" for number in count(1))
    path = next(path for path in paths if not path.exists())
    write_atomically(path, content)
    typer.echo(path)


def _all_levels() -> tuple[list["Level"], list[UserError]]:
    """Return the shipped levels and the user's own, and an error for each own level that does not load."""
    from game.levels import shipped_levels
    from game.session.catalogue import own_levels

    own, errors = own_levels(data_folder())
    return [*shipped_levels(), *own], errors
