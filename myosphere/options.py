"""The options that several commands share, and the helpers that act on their values."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from myosphere.data_folder import data_folder
from myosphere_core.errors import UserError
from myosphere_core.files import require_writable

if TYPE_CHECKING:
    from recognizer.sources import Source


SILENT_ARMBAND = "The armband sends nothing. Run `myosphere doctor`."

SourceName = Literal["auto", "dongle", "bluetooth", "sim"]

PatientOption = Annotated[str, typer.Option("--patient", metavar="NAME", help="The patient's name.")]
SourceOption = Annotated[SourceName, typer.Option(help="The armband's link, or the simulated arm.")]
PortOption = Annotated[str | None, typer.Option(help="The dongle's serial port, if it is not found by itself.")]
AddressOption = Annotated[str | None, typer.Option(help="The address of the only armband to accept.")]
RateOption = Annotated[float | None, typer.Option(help="Samples per second in the file, if not 200.")]
ModelOption = Annotated[
    str, typer.Option(metavar="NAME", help="The recognizer: personal, a published model, or nasri for a guest.")
]
GloveOption = Annotated[
    str | None, typer.Option("--glove", metavar="PORT", help="The glove's serial port, or sim, sim:soft or sim:linear.")
]
EpochsOption = Annotated[int | None, typer.Option(min=1, help="Passes over the data.")]
SeedOption = Annotated[int, typer.Option(min=0, max=2**32 - 1, help="Fixes everything that is random.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object on the last line.")]


def make_source(name: SourceName, port: str | None, address: str | None) -> "Source":
    """Make the source of samples that `--source`, `--port` and `--address` describe."""
    from recognizer.sources import ArmSource, MyoArmband, SimulatedArm

    if name == "sim":
        return ArmSource(SimulatedArm())
    return MyoArmband(name, port=port, address=address, memory=data_folder() / "armband.json")


def require_new_recording(out: Path) -> None:
    """Raise a `UserError` unless `out` is a file that can be written and does not exist yet."""
    if out.name:  # This comes first, because `exists` raises an OSError for a path that it cannot look at.
        require_writable(out)
    if out.exists():
        raise UserError(f"{out} exists already. Choose another name, so that no recording is lost.")
