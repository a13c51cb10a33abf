"""Writing and importing a log file (.myolog), which holds everything that one patient has played."""

import json
import sqlite3
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from clinic.base_store import BaseStore
from clinic.handover import envelope, files, merge
from clinic.handover.contents import LogStart, PatientPart, RoundPart, SessionPart, parse
from clinic.handover.envelope import FileHeader, InvalidFileError
from clinic.log.records import Patient, id_hash

_ADDED_IN_VERSION_2 = {
    name: field.get_default(call_default_factory=True)
    for name, field in RoundPart.model_fields.items()
    if not field.is_required()
}
"""A round's newer fields with their defaults. One that has its default is left out of the file."""


@dataclass(frozen=True, slots=True)
class LogImport:
    """The result of importing a log file: whose it was, and how much of it was new."""

    patient: Patient
    new_sessions: int
    new_rounds: int


def write_log_file(store: BaseStore, patient: Patient, folder: Path) -> Path:
    """Write the patient's whole log into `folder`, in place of the file that this computer last wrote there."""
    store.patient(patient.id)
    with store.database.reading() as connection:
        person = connection.execute("SELECT * FROM patients WHERE id = ?", (patient.id,)).fetchone()
        plans = connection.execute(
            """SELECT id, number, created_utc, accepted_utc, body FROM plans WHERE patient_key = ?
            ORDER BY number, created_utc, id""",
            (person["key"],),
        ).fetchall()
        sessions = connection.execute(
            "SELECT * FROM sessions WHERE patient_key = ? ORDER BY started_utc, id", (person["key"],)
        ).fetchall()
        start = {
            "patient": {name: person[name] for name in PatientPart.model_fields},
            "plans": [
                {"id": id, "number": number, "created_utc": created, "accepted_utc": accepted, "plan": json.loads(body)}
                for id, number, created, accepted, body in plans
            ],
            "sessions": len(sessions),
        }
        lines = [_line(start)]
        version = max((json.loads(plan["body"]).get("version", 1) for plan in plans), default=1)
        for session in sessions:
            lines.append(_line(content := _session(connection, session)))
            if any(name in played for played in content["rounds"] for name in _ADDED_IN_VERSION_2):
                version = max(version, 2)
    return files.save(store, patient, folder, "log", lines, version)


def import_log_file(store: BaseStore, path: Path) -> LogImport:
    """Add what is new in the file, and the patient if they are new. All of it goes in, or none."""
    imported = import_log(store, path, revive=True)
    assert imported
    return imported


def import_log(store: BaseStore, path: Path, *, revive: bool) -> LogImport | None:
    """Import a log file. If its patient was deleted here, bring them back with `revive`, or else return None."""
    try:
        header, start, sessions = _read(path)
        with store.database.writing_to_disk() as connection:
            deleted = (id_hash(header.patient_id),)
            if revive:
                connection.execute("DELETE FROM deleted_patients WHERE id_hash = ?", deleted)
            elif connection.execute("SELECT 1 FROM deleted_patients WHERE id_hash = ?", deleted).fetchone():
                return None
            key = merge.merge_patient(connection, start.patient)
            for plan in start.plans:
                merge.merge_plan(connection, key, plan, plan.accepted_utc)
            added = [merge.merge_session(connection, key, session) for session in sessions]
            files.remember(connection, header)
    except InvalidFileError as error:
        raise error.as_user_error(path) from None
    return LogImport(store.patient(header.patient_id), sum(new for new, _ in added), sum(new for _, new in added))


def _read(path: Path) -> tuple[FileHeader, LogStart, list[SessionPart]]:
    header, lines = envelope.unpack(path, "log")
    start = parse(LogStart, next(lines, b""))
    if start.patient.id != header.patient_id:
        raise InvalidFileError("it names two different patients")
    sessions: list[SessionPart] = []
    seen: set[str] = set()
    for line in lines:
        sessions.append(session := parse(SessionPart, line))
        for id in (session.id, *(part.id for part in session.rounds)):
            if id in seen:
                raise InvalidFileError("it holds a session or a round twice")
            seen.add(id)
        if len(sessions) > start.sessions:
            break
    if len(sessions) != start.sessions:
        raise InvalidFileError("it does not hold the number of sessions that it states")
    return header, start, sessions


def _session(connection: sqlite3.Connection, session: sqlite3.Row) -> dict[str, Any]:
    rounds = connection.execute("SELECT * FROM rounds WHERE session_key = ? ORDER BY key", (session["key"],)).fetchall()
    places = {row["key"]: place for place, row in enumerate(rounds)}
    events = connection.execute(
        "SELECT round_key, kind, time_s, detail FROM events WHERE session_key = ? ORDER BY number", (session["key"],)
    )
    return {
        **{name: session[name] for name in merge.SESSION_COLUMNS},
        "rounds": [_round(connection, row) for row in rounds],
        "events": [(places.get(round_key), *event) for round_key, *event in events],
    }


def _round(connection: sqlite3.Connection, row: sqlite3.Row) -> dict[str, object]:
    repetitions = connection.execute(
        "SELECT gesture, start_s, duration_s, strength, relax_s FROM repetitions WHERE round_key = ? ORDER BY number",
        (row["key"],),
    )
    uncounted = connection.execute(
        """SELECT gesture, start_s, duration_s, strength, reason, settled FROM uncounted WHERE round_key = ?
        ORDER BY start_s""",
        (row["key"],),
    )
    values = {
        **{name: row[name] for name in merge.ROUND_COLUMNS},
        "repetitions": [tuple(each) for each in repetitions],
        "uncounted": [tuple(each) for each in uncounted],
    }
    return {name: value for name, value in values.items() if (name, value) not in _ADDED_IN_VERSION_2.items()}


def _line(content: object) -> bytes:
    return json.dumps(content, separators=(",", ":")).encode()
