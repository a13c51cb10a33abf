"""What several pages need."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import abort, request

from clinic.log.records import Patient
from clinic.progress.history import QUARTER_WEEKS
from clinic.web.context import current

PERIODS = {QUARTER_WEEKS: "3 months", 2 * QUARTER_WEEKS: "6 months", 4 * QUARTER_WEEKS: "1 year"}


def patient_or_404(id: str) -> Patient:
    found = next((patient for patient in current().store.patients() if patient.id == id), None)
    return found or abort(404, "This patient is not in the log. Choose a patient from the caseload.")


def chosen_weeks() -> int:
    weeks = request.args.get("weeks", QUARTER_WEEKS, type=int)
    return weeks if weeks in PERIODS else QUARTER_WEEKS


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Inside the private data folder, since what passes through it is patients' data."""
    with TemporaryDirectory(dir=current().store.folder, prefix="passing-") as folder:
        yield Path(folder)
