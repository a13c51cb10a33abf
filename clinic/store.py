"""The data folder: patients, and the way into their log."""

import json
import shutil
import sqlite3
import uuid
from collections import defaultdict
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Self

from clinic.log.clock import Clock, from_columns, system_clock
from clinic.log.database import Database
from clinic.log.faults import StorageError, UnknownPatientError
from clinic.log.folder import (
    DEMO,
    IN_USE,
    LOG_FILE,
    PATIENTS,
    STALE_FILES,
    lock,
    make_private,
    require_log,
    set_aside_stale_side_file,
    sweep,
)
from clinic.log.names import VISITOR, clean_name, name_key
from clinic.log.notes import NoteBook
from clinic.log.records import (
    SHORT_ID_LENGTH,
    Arm,
    Event,
    GestureTotal,
    Patient,
    Repetition,
    RoundRecord,
    Source,
    id_hash,
)
from clinic.log.writing.buffered_writer import BufferedWriter
from clinic.log.writing.journal import journals_in, replay
from clinic.log.writing.writers import SessionLog
from clinic.plans.versions import PlanVersion, PlanVersions
from myosphere_core.errors import UserError


class Store:
    """Everything kept about the patients of one computer. `clock` gives the time now, with its zone."""

    def __init__(self, folder: Path, *, clock: Clock = system_clock) -> None:
        self.folder = folder
        self.clock = clock
        self._scribes: list[BufferedWriter] = []
        make_private(folder)
        abandoned = None
        with suppress(StorageError), closing(lock(folder / IN_USE, alone=True, timeout_s=0)):
            abandoned = journals_in(folder)
            set_aside_stale_side_file(folder)
        with ExitStack() as stack:
            stack.enter_context(closing(lock(folder / IN_USE, alone=False)))
            require_log(folder)
            self.database = stack.enter_context(closing(Database(folder / LOG_FILE)))
            for journal in journals_in(folder):
                replay(self.database, journal, remove=journal in (abandoned or ()))
            sweep(folder, alone=abandoned is not None)
            self._opened = stack.pop_all()
        self.plans = PlanVersions(self.database, clock)
        self.notes = NoteBook(self.database, clock)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._opened:
            while self._scribes:
                self._scribes.pop().close()

    def patients(self) -> list[Patient]:
        """In order of name, archived ones too."""
        with self.database.reading() as connection:
            return _patients_where(connection, "1")

    def patient(self, id: str) -> Patient:
        with self.database.reading() as connection:
            found = _patients_where(connection, "id = ?", id)
        if not found:
            raise UnknownPatientError
        return found[0]

    def find_patient(self, name: str) -> Patient | None:
        """The patient with this name or, failing that, with an id that starts with these 8 or more characters."""
        key = name_key(name)
        with self.database.reading() as connection:
            found = _patients_where(connection, "name_key = ?", key)
            if not found and len(key) >= SHORT_ID_LENGTH:
                found = _patients_where(connection, "instr(id, ?) = 1", key)
        if len(found) > 1:
            ids = [patient.short_id for patient in found]
            if len(set(ids)) < len(ids):
                ids = [patient.id for patient in found]
            choices = " or ".join(f"{id} ({patient.arm} arm)" for id, patient in zip(ids, found, strict=True))
            asked = " ".join(name.split())
            raise UserError(f'{len(found)} patients match "{asked}". Give an id in place of the name: {choices}.')
        return found[0] if found else None

    def add_patient(self, name: str, arm: str = "right") -> Patient:
        patient = Patient(str(uuid.uuid4()), clean_name(name), _checked_arm(arm))
        key, now = name_key(patient.name), self.clock().timestamp()
        with self.database.writing_to_disk() as connection:
            if taken := _patients_where(connection, "name_key = ?", key):
                raise UserError(f'There is already a patient called "{taken[0].name}". Choose them, or add an initial.')
            connection.execute(
                "INSERT INTO patients (id, name, name_key, arm, created_utc, changed_utc) VALUES (?, ?, ?, ?, ?, ?)",
                (patient.id, patient.name, key, patient.arm, now, now),
            )
        return patient

    def set_arm(self, patient: Patient, arm: str) -> Patient:
        """Earlier sessions keep the arm that they were played with."""
        if (stored := self.patient(patient.id)).arm == _checked_arm(arm):
            return stored  # without waiting for another program's writing
        with self.database.writing_to_disk() as connection:
            connection.execute(
                """UPDATE patients SET arm = :arm, changed_utc = max(:now, changed_utc + 1)
                WHERE id = :id AND arm != :arm""",
                {"arm": _checked_arm(arm), "now": self.clock().timestamp(), "id": patient.id},
            )
        return self.patient(patient.id)

    def rename(self, patient: Patient, name: str) -> Patient:
        name = clean_name(name)
        key = name_key(name)
        if key == name_key(VISITOR) != name_key(patient.name):
            raise UserError("That name is kept for visitors. Choose another.")
        with self.database.writing_to_disk() as connection:
            namesakes = _patients_where(connection, "name_key = ?", key)
            if namesakes and patient.id not in [other.id for other in namesakes]:
                raise UserError(f'There is already a patient called "{namesakes[0].name}". Add an initial.')
            # Later than the name that it replaces, even if that came from a computer whose clock is ahead.
            connection.execute(
                """UPDATE patients SET name = :name, name_key = :key, renamed_utc = max(:now, renamed_utc + 1)
                WHERE id = :id AND name != :name""",
                {"name": name, "key": key, "now": self.clock().timestamp(), "id": patient.id},
            )
        return self.patient(patient.id)

    def set_archived(self, patient: Patient, archived: bool) -> Patient:
        """Nothing is removed, and other computers are not told."""
        since = self.clock().timestamp() if archived else None
        with self.database.writing_to_disk() as connection:
            connection.execute("UPDATE patients SET archived_utc = ? WHERE id = ?", (since, patient.id))
        return self.patient(patient.id)

    def delete_patient(self, patient: Patient) -> None:
        """Erase the patient from the log, the data folder, the backups and the shared folder."""
        from clinic.backups.manager import Backups  # Both are built on this module.
        from clinic.handover.shared import SharedFolder

        folder = self.patient_folder(patient)
        try:
            shutil.rmtree(folder)
        except OSError as error:
            raise UserError(f"{folder} cannot be deleted ({error.strerror}). Close the game and try again.") from None
        with self.database.writing_to_disk() as connection:
            erase_rows(connection, patient.id)
        # The demo may have run under their name. Nothing says whose its pictures are, and it can make them again.
        shown = [path for name in ("report.html", "[0-9][0-9]*-*.png") for path in (self.folder / DEMO).glob(name)]
        for path in (*journals_in(self.folder, patient.id), *self.folder.glob(STALE_FILES), *shown):
            with suppress(OSError):  # On Windows, a running game removes its own journal.
                path.unlink()
        with ExitStack() as each:  # is done, whichever of the others fails
            each.callback(Backups(self.folder).forget, {id_hash(patient.id)})
            each.callback(self._erase_remains)
            SharedFolder(self).remove_files(patient)

    def _erase_remains(self) -> None:
        try:
            self.database.erase_remains()
        except StorageError as error:
            raise UserError(f"The patient is deleted, but traces stay until the next deletion: {error}") from error

    def patient_folder(self, patient: Patient) -> Path:
        """Where the patient's calibrations live. It exists when this returns."""
        folder = self.folder / PATIENTS / str(uuid.UUID(patient.id))
        make_private(folder.parent)
        make_private(folder)
        return folder

    def start_session(
        self, patient: Patient, source: Source, *, guest: bool = False, plan: PlanVersion | None = None
    ) -> SessionLog:
        """Only a session with the armband, and not a guest's, counts as therapy."""
        patient, id = self.patient(patient.id), str(uuid.uuid4())
        scribe = BufferedWriter(self.database, patient.id, id)
        self._scribes = [scribe, *(other for other in self._scribes if not other.is_done)]
        return SessionLog(scribe, self.clock, id, patient, source, guest, plan.id if plan else None)

    def rounds(self, patient: Patient) -> list[RoundRecord]:
        """Every round, therapy or not: the oldest session first, and its rounds as they were played."""
        of_patient = """patients JOIN sessions ON patient_key = patients.key AND patients.id = ?
            JOIN rounds ON session_key = sessions.key"""
        totals: defaultdict[int, dict[str, GestureTotal]] = defaultdict(dict)
        with self.database.reading() as connection:
            for round_key, gesture, repetitions, held_s in connection.execute(
                f"""SELECT round_key, gesture, repetitions, held_s
                FROM {of_patient} JOIN gesture_totals ON round_key = rounds.key""",
                (patient.id,),
            ):
                totals[round_key][gesture] = GestureTotal(repetitions, held_s)
            rows = connection.execute(
                f"""SELECT rounds.*, sessions.id AS session_id, source, guest, sessions.arm, co_contraction,
                    distinctness, (SELECT number FROM plans WHERE plans.id = plan_id) AS plan_number
                FROM {of_patient} ORDER BY sessions.started_utc, sessions.key, rounds.key""",
                (patient.id,),
            )
            return [_round_record(row, totals[row["key"]]) for row in rows]

    def repetitions(self, round_id: str) -> list[Repetition]:
        with self.database.reading() as connection:
            rows = connection.execute(
                """SELECT gesture, start_s, repetitions.duration_s, strength, relax_s
                FROM rounds JOIN repetitions ON round_key = key WHERE id = ? ORDER BY number""",
                (round_id,),
            )
            return [Repetition(*row) for row in rows]

    def events(self, session_id: str) -> list[Event]:
        """What happened in a session's rounds and between them, in order."""
        with self.database.reading() as connection:
            rows = connection.execute(
                """SELECT kind, rounds.id, time_s, detail
                FROM sessions JOIN events ON events.session_key = sessions.key
                LEFT JOIN rounds ON round_key = rounds.key WHERE sessions.id = ? ORDER BY number""",
                (session_id,),
            )
            return [Event(kind, round_id, time_s, json.loads(detail)) for kind, round_id, time_s, detail in rows]


def erase_rows(connection: sqlite3.Connection, patient_id: str) -> None:
    connection.execute("PRAGMA secure_delete = ON").fetchall()
    connection.execute("DELETE FROM patients WHERE id = ?", (patient_id,))
    connection.execute("INSERT OR IGNORE INTO deleted_patients VALUES (?)", (id_hash(patient_id),))


def _patients_where(connection: sqlite3.Connection, condition: str, *values: str) -> list[Patient]:
    rows = connection.execute(
        f"SELECT id, name, arm, archived_utc FROM patients WHERE {condition} ORDER BY name_key, key", values
    )
    return [Patient(id, name, arm, archived_utc is not None) for id, name, arm, archived_utc in rows]


def _round_record(row: sqlite3.Row, gestures: dict[str, GestureTotal]) -> RoundRecord:
    return RoundRecord(
        id=row["id"],
        session_id=row["session_id"],
        started=from_columns(row["started_utc"], row["utc_offset_s"]),
        source=row["source"],
        guest=bool(row["guest"]),
        arm=row["arm"],
        level_id=row["level_id"],
        level_title=row["level_title"],
        outcome=row["outcome"],
        duration_s=row["duration_s"],
        falls=row["falls"],
        stars=row["stars"],
        score=row["score"],
        gestures=gestures,
        difficulty=row["difficulty"],
        plan_number=row["plan_number"],
        co_contraction=row["co_contraction"],
        distinctness=row["distinctness"],
        arrival=row["key"],
    )


def _checked_arm(arm: str) -> Arm:
    match arm.strip().lower():
        case "left":
            return "left"
        case "right":
            return "right"
    raise UserError(f"{arm!r} is not an arm. Choose left or right.")
