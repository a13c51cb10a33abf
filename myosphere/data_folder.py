"""The data folder, and the patients in it."""

import os
from pathlib import Path

import platformdirs

from clinic import Patient, Store
from myosphere_core.errors import UserError


def data_folder() -> Path:
    chosen = os.environ.get("MYOSPHERE_HOME")
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_data_path("Myosphere", appauthor=False)


def open_store() -> Store:
    return Store(data_folder())


def known_patient(store: Store, name: str) -> Patient:
    if patient := store.find_patient(name):
        return patient
    names = [patient.name for patient in store.patients()]
    remedy = f"Choose one of: {', '.join(names[:10])}." if names else "Add one with `myosphere calibrate`."
    raise UserError(f'There is no patient called "{name}". {remedy}')


def known_or_new_patient(store: Store, name: str) -> Patient:
    return store.find_patient(name) or store.add_patient(name)
