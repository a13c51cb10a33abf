"""Finds the data folder, opens its log, and looks up patients by name."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

from myosphere_core.errors import UserError

if TYPE_CHECKING:
    from clinic import Patient, Store


def data_folder() -> Path:
    """Return the folder that MYOSPHERE_HOME names, or else the system's usual place for a program's data."""
    chosen = os.environ.get("MYOSPHERE_HOME")
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_data_path("Myosphere", appauthor=False)


def open_store() -> "Store":
    from clinic import Store  # This import is slow, and `--help` does not need it.

    return Store(data_folder())


def known_patient(store: "Store", name: str) -> "Patient":
    """Return the patient called `name`, or raise a `UserError` that lists the names to choose from."""
    if patient := store.find_patient(name):
        return patient
    names = [patient.name for patient in store.patients()]
    remedy = f"Choose one of: {', '.join(names[:10])}." if names else "Add one with `myosphere calibrate`."
    raise UserError(f'There is no patient called "{name}". {remedy}')


def known_or_new_patient(store: "Store", name: str) -> "Patient":
    return store.find_patient(name) or store.add_patient(name)
