import csv
import sys
from pathlib import Path
from typing import Annotated

import typer

from myosphere.home import known_patient, open_store
from myosphere.options import PatientOption, RateOption
from recognizer import REST, UserError
from recognizer.recording import RATE
from recognizer.textfile import spreadsheet_text


def recognize(
    patient: PatientOption,
    file: Annotated[Path, typer.Argument(help="A recording, or the folder of one sitting.")],
    rate: RateOption = None,
) -> None:
    """Print the commands in a recording as CSV, a row for each change."""
    from recognizer.calibration import CalibrationStore
    from recognizer.calibration.model import require_myo_signal
    from recognizer.live import Recognizer
    from recognizer.recordings import read_recording

    with open_store() as store:
        folder = store.patient_folder(known_patient(store, patient))
    # A patient whom only the demo has calibrated has nothing else to use.
    stores = (CalibrationStore(folder, kind) for kind in ("armband", "replay", "simulated"))
    calibrations = next((found for found in stores if found.exists()), None)
    if calibrations is None:
        raise UserError(f'"{patient}" has no calibration. Make one with `myosphere calibrate`.')
    recording = read_recording(file, rate)
    require_myo_signal(recording)
    rows = csv.writer(sys.stdout, lineterminator="\n")
    events = Recognizer(calibrations.load()).feed(recording.samples)
    rows.writerow(["time_s", "gesture", "strength"])
    in_force = REST
    for event in events:
        if event.gesture != in_force:
            in_force = event.gesture
            time_s = event.time * RATE / recording.rate
            rows.writerow([f"{time_s:.3f}", spreadsheet_text(event.gesture), f"{event.strength:.2f}"])
