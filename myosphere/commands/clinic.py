"""`myosphere clinic` serves the therapist's pages."""

import tempfile
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from myosphere.data_folder import data_folder


def clinic(
    sample: Annotated[bool, typer.Option("--sample", help="Show a simulated caseload, apart from real data.")] = False,
    browser: Annotated[bool, typer.Option(help="Open the pages in the browser.")] = True,
    port: Annotated[int, typer.Option(min=0, max=65535, help="On this computer only. 0 takes any free one.")] = 0,
    window: Annotated[bool, typer.Option("--window", help="Show a small window; closing it closes the pages.")] = False,
) -> None:
    """Open the therapist's pages."""
    import webbrowser

    from clinic import Store
    from clinic.sample import fill_sample
    from clinic.web.server import ClinicServer
    from game.session.catalogue import level_titles

    with ExitStack() as stack, suppress(KeyboardInterrupt):
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory())) if sample else data_folder()
        if sample:
            typer.echo("Making a simulated caseload. It is removed when the pages close.", err=True)
            with Store(folder) as store:
                fill_sample(store)

        def serve() -> ClinicServer:
            return stack.enter_context(ClinicServer(folder, partial(level_titles, folder), sample=sample, port=port))

        if window:
            from myosphere.clinic_window import serve_until_closed

            serve_until_closed(lambda: serve().url, browser=browser)
            return
        server = serve()
        typer.echo(server.url)
        typer.echo("The pages are open at that address, on this computer only. Ctrl-C closes them.", err=True)
        if server.is_damaged:
            typer.echo("The log is damaged. The pages offer to restore a backup.", err=True)
        if browser:
            webbrowser.open(server.url)
        server.wait()
