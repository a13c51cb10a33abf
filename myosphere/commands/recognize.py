"""`myosphere recognize` prints the commands that a patient's recognizer finds in a recording."""

import csv
import sys
from pathlib import Path
from typing import Annotated

import typer

from myosphere.data_folder import known_patient, open_store
from myosphere.options import ModelOption, PatientOption, RateOption
from myosphere_core.gestures import REST
from myosphere_core.spreadsheet import spreadsheet_text


def recognize(
    patient: PatientOption,
    file: Annotated[Path, typer.Argument(help="A recording, or the folder of one sitting.")],
    rate: RateOption = None,
    model: ModelOption = "personal",
    caution: Annotated[
        float | None, typer.Option(min=0, max=1, help="From 0 (eager) to 1 (careful), in place of the patient's.")
    ] = None,
) -> None:
    """Print the commands in a recording as CSV, a row for each change."""
    from game.session.preferences import Preferences
    from recognizer.calibration import CalibrationStore
    from recognizer.factory import stored_recognizer
    from recognizer.recording import RATE, require_rate
    from recognizer.recordings.reader import read_myo_recording

    with open_store() as store:
        folder = store.patient_folder(known_patient(store, patient))
    # The armband's calibration is preferred. The others serve a patient whom only the demo has calibrated.
    stores = (CalibrationStore(folder, kind) for kind in ("armband", "replay", "simulated"))
    calibrations = next((found for found in stores if found.exists()), CalibrationStore(folder))
    recording = read_myo_recording(file, rate)
    if recording.rate != RATE and calibrations.exists():  # Two rates near 200 Hz can still be far from each other.
        require_rate(recording.rate, file, calibrations.wizard_recording().rate)
    rows = csv.writer(sys.stdout, lineterminator="\n")
    caution = Preferences.load(folder).caution if caution is None else caution
    events = stored_recognizer(calibrations, model, caution).feed(recording.samples)
    rows.writerow(["time_s", "gesture", "strength"])
    in_force = REST
    for event in events:
        if event.gesture != in_force:
            in_force = event.gesture
            time_s = event.time * RATE / recording.rate
            rows.writerow([f"{time_s:.3f}", spreadsheet_text(event.gesture), f"{event.strength:.2f}"])
