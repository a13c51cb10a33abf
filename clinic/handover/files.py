"""Naming and saving hand-over files, and remembering which ones the log already holds."""

import hashlib
import platform
import re
import sqlite3
import sys
import unicodedata
from pathlib import Path

from clinic.base_store import BaseStore
from clinic.handover import envelope
from clinic.handover.envelope import HandoverKind
from clinic.log.records import Patient
from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically

_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9¹²³]", re.IGNORECASE)
_MAX_NAME_BYTES = 120


def safe_name(text: str) -> str:
    """Reduce text to letters and digits of any script, as a file name that every system accepts."""
    encoding = sys.getfilesystemencoding()  # An old Linux setup may have no way to write 李明.
    text = unicodedata.normalize("NFC", text).encode(encoding, "ignore").decode(encoding)
    kept = "".join(letter if unicodedata.category(letter)[0] in "LMN" or letter in "-_" else " " for letter in text)
    name = " ".join(kept.split()).encode()[:_MAX_NAME_BYTES].decode(errors="ignore").strip(" -") or "unnamed"
    return f"{name}_" if _WINDOWS_DEVICE.fullmatch(name) else name


def name_ending(store: BaseStore, patient: Patient, kind: HandoverKind) -> str:
    """Return the end of the name of this computer's file for the patient. It survives renaming the patient."""
    with store.database.reading() as connection:
        [tag] = connection.execute("SELECT tag FROM this_log").fetchone()
    # The tag alone would be the same in a data folder that was copied to a second computer.
    writer = hashlib.sha256(ascii((tag, platform.node(), store.folder.resolve(), patient.id)).encode()).hexdigest()
    return f"-{patient.short_id}-{writer[:8]}{envelope.ENDINGS[kind]}"


def save(
    store: BaseStore, patient: Patient, folder: Path, kind: HandoverKind, lines: list[bytes], version: int
) -> Path:
    """Write the lines into `folder` as this computer's file for the patient, and return its path."""
    packed = envelope.pack(kind, patient.id, lines, version)
    if not envelope.fits(lines, packed):
        raise UserError(f"This {kind} is larger than a file may be. Send a report in its place.")
    path = folder / (safe_name(store.patient(patient.id).name) + name_ending(store, patient, kind))
    write_atomically(path, packed)
    return path


def remember(connection: sqlite3.Connection, header: envelope.FileHeader) -> None:
    """Record that the log holds this file's content, so that the shared folder does not import it again."""
    connection.execute(
        "INSERT OR IGNORE INTO known_files SELECT ?, key FROM patients WHERE id = ?",
        (header.checksum, header.patient_id),
    )
