"""`myosphere calibrate` runs the wizard or a warm-up, on screen or from recordings."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from myosphere.data_folder import known_or_new_patient, known_patient, open_store
from myosphere.options import (
    AddressOption,
    PatientOption,
    PortOption,
    RateOption,
    SourceOption,
    make_source,
)
from myosphere_core.errors import UserError

if TYPE_CHECKING:
    from recognizer import Recording


def calibrate(
    patient: PatientOption,
    files: Annotated[
        list[Path] | None, typer.Option("--from", metavar="FILE...", help="Fit from cued recordings, with no wizard.")
    ] = None,
    # An option takes one value, so the files after the first arrive as arguments.
    more_files: Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="")] = None,
    refit: Annotated[
        bool, typer.Option("--refit", help="Update the calibration from one hold of each gesture.")
    ] = False,
    rate: RateOption = None,
    source: SourceOption = "auto",
    port: PortOption = None,
    address: AddressOption = None,
) -> None:
    """Fit the recognizer to a patient, in the wizard or from recordings. Creates the patient if new."""
    if more_files and not files:
        raise UserError(f"{more_files[0]} was not expected. To fit from recordings, put --from before them.")
    if files:
        from recognizer.recordings.reader import read_labelled

        takes = {file: read_labelled(file, rate) for file in (*files, *(more_files or []))}
        (_warm_up_from_files if refit else _calibrate_from_files)(patient, takes)
        return
    from game.navigation.game import GameNavigator
    from game.ui.window import NoDisplayError, Window
    from myosphere.launch import game_lock
    from recognizer.live import GestureStream

    try:
        window = Window()
    except NoDisplayError:
        raise UserError("The wizard needs a display. Without one, fit from recordings with --from FILE.") from None
    with window, game_lock(), open_store() as store, GestureStream(make_source(source, port, address)) as stream:
        found = known_patient(store, patient) if refit else known_or_new_patient(store, patient)
        if not GameNavigator(window, store, stream).run_wizard(found, refit):
            raise UserError("The wizard was left before its end, so nothing changed. Run it again to calibrate.")
    typer.echo(f"Calibrated {patient}.")


def _calibrate_from_files(name: str, takes: dict[Path, "Recording"]) -> None:
    from recognizer.calibration import CalibrationStore
    from recognizer.calibration.review import review
    from recognizer.recordings.reader import joined

    recording = joined(takes)
    for fault in review(recording):
        description = f"is hard to tell from {fault.other}" if fault.other else "is too weak to tell from rest"
        typer.echo(f"Warning: {fault.gesture} {description}. Record it again, or leave it out.", err=True)
    with open_store() as store:
        patient = known_or_new_patient(store, name)
        CalibrationStore(store.patient_folder(patient)).save(recording, recording.gestures)
    typer.echo(f"Calibrated {patient.name} on {', '.join(recording.gestures)}.")


def _warm_up_from_files(name: str, takes: dict[Path, "Recording"]) -> None:
    from recognizer.calibration import CalibrationStore
    from recognizer.recording import require_rate
    from recognizer.recordings.reader import joined

    with open_store() as store:
        patient = known_patient(store, name)
        calibrations = CalibrationStore(store.patient_folder(patient))
        recording = joined(takes, calibrations.gestures())
        require_rate(recording.rate, next(iter(takes)), calibrations.wizard_recording().rate)
        verdict = calibrations.refit(recording)
    for gesture in verdict.carried_over:
        typer.echo(f"Warning: {gesture} is missing, weak or unlike itself. It is carried over from before.", err=True)
    for gesture in (g for g in recording.gestures if g not in verdict.usable + verdict.carried_over):
        typer.echo(f"Warning: {gesture} is not calibrated. To add it, calibrate without --refit.", err=True)
    typer.echo(f"Refitted {patient.name} on {', '.join(verdict.usable)}.")
