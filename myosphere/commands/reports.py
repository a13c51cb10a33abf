"""`myosphere report` and `myosphere export` write a patient's log as a page or as a table."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from myosphere.data_folder import known_patient, open_store
from myosphere.options import PatientOption


def report(
    patient: PatientOption, out: Annotated[Path, typer.Option(metavar="FILE.html", help="Where to save.")]
) -> None:
    """Write a patient's report as one self-contained page."""
    from clinic import write_report

    with open_store() as store:
        write_report(store, known_patient(store, patient), out)
    typer.echo(out)


def export(
    patient: PatientOption,
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="Where to save.")],
    level: Annotated[
        Literal["round", "repetition", "glove", "uncounted"], typer.Option(help="What a row stands for.")
    ] = "round",
) -> None:
    """Write a patient's score log as CSV, a row for each round, repetition or glove event."""
    from clinic import write_export

    with open_store() as store:
        write_export(store, known_patient(store, patient), out, level)
    typer.echo(out)
