"""The commands, and how their failures reach the user."""

import io
import logging
import signal
import sys
import threading
from collections.abc import Sequence

import typer

from myosphere.commands import (
    angle_screens,
    angles,
    calibrate,
    clinic,
    demo,
    doctor,
    evaluate,
    glove,
    levels,
    play,
    recognize,
    record,
    reports,
    stim,
    train,
)
from recognizer import UserError

app = typer.Typer(
    add_completion=False, pretty_exceptions_enable=False, context_settings={"help_option_names": ["-h", "--help"]}
)
app.callback(invoke_without_command=True)(play.play)
for command in (
    demo.demo,
    calibrate.calibrate,
    recognize.recognize,
    record.record,
    doctor.doctor,
    clinic.clinic,
    reports.report,
    reports.export,
    evaluate.evaluate,
    train.train,
):
    app.command()(command)
app.add_typer(angles.app, name="angles")
app.add_typer(glove.app, name="glove")
app.add_typer(levels.app, name="levels")
app.add_typer(stim.app, name="stim")
angles.app.command()(angle_screens.record)
angles.app.command()(angle_screens.live)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows pipe would otherwise fail on a name such as 李明.
            stream.reconfigure(encoding="utf-8", errors="replace")
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that devices are released, as on Ctrl-C.
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if arguments and arguments[0].lower().endswith(".myoplan"):  # It was dropped on the game's icon, or opened with it.
        arguments.insert(0, "--plan")
    warnings = logging.StreamHandler(sys.stderr)
    warnings.setLevel(logging.WARNING)
    logging.getLogger().addHandler(warnings)
    try:
        return int(app(arguments, prog_name="myosphere", standalone_mode=False) or 0)
    except UserError as error:
        return _fail(str(error), 1)
    except typer.TyperException as error:
        return _fail(f"{error.format_message()} See `myosphere --help`.", 2)
    except (KeyboardInterrupt, typer.Abort):
        return 130
    finally:
        logging.getLogger().removeHandler(warnings)


def _fail(message: str, status: int) -> int:
    typer.echo(" ".join(message.split()), err=True)
    return status
