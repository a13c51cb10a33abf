"""Writing a session as it is played. Every call is committed before it returns."""

import json
import math
import sqlite3
import uuid
from collections.abc import Mapping
from typing import Any, Literal, get_args

from clinic.log.clock import Clock, to_columns
from clinic.log.database import Database
from clinic.log.records import Source
from recognizer import UserError


class SessionLog:
    """One sitting of one patient. Made by `Store.start_session`."""

    def __init__(
        self, database: Database, clock: Clock, patient_id: str, source: Source, guest: bool, plan_id: str | None
    ) -> None:
        if source not in get_args(Source):
            raise ValueError(f"unknown source {source!r}")
        self.id = str(uuid.uuid4())
        self._database = database
        self._clock = clock
        self._started_utc, offset_s = to_columns(clock())
        with database.writing() as connection:
            added = connection.execute(
                """INSERT INTO sessions (id, patient_key, source, guest, arm, started_utc, utc_offset_s, plan_id)
                SELECT ?, key, ?, ?, arm, ?, ?, ? FROM patients WHERE id = ?""",
                (self.id, source, bool(guest), self._started_utc, offset_s, plan_id, patient_id),
            )
        self._key = _new_key(added)

    def start_round(self, level_id: str, level_title: str) -> "RoundLog":
        round_id = str(uuid.uuid4())
        with self._database.writing() as connection:
            added = connection.execute(
                """INSERT INTO rounds (id, session_key, level_id, level_title, started_utc, utc_offset_s)
                VALUES (?, ?, ?, ?, ?, ?)""",
                (round_id, self._key, level_id, level_title, *to_columns(self._clock())),
            )
        return RoundLog(self._database, round_id, _new_key(added), self._key)

    def add_event(self, kind: str, **detail: object) -> None:
        """Something between rounds, such as a rest."""
        time_s = max(0.0, self._clock().timestamp() - self._started_utc)
        with self._database.writing() as connection:
            _insert_event(connection, self._key, None, kind, time_s, detail)

    def set_signal_quality(self, co_contraction: float, distinctness: float | None) -> None:
        """From the sitting's warm-up or wizard. Both are ratios from 0 to 1, so they compare between wearings."""
        values = _finite(co_contraction), None if distinctness is None else _finite(distinctness), self._key
        with self._database.writing() as connection:
            connection.execute("UPDATE sessions SET co_contraction = ?, distinctness = ? WHERE key = ?", values)

    def end(self) -> None:
        """Only the first call counts."""
        with self._database.writing_to_disk() as connection:
            connection.execute(
                "UPDATE sessions SET ended_utc = max(started_utc, ?) WHERE key = ? AND ended_utc IS NULL",
                (self._clock().timestamp(), self._key),
            )


class RoundLog:
    """One go at a level. Made by `SessionLog.start_round`. Times are seconds of play from its start.

    Until `finish`, it is stored as interrupted, with the falls and duration so far: a kill needs no repair.
    """

    def __init__(self, database: Database, round_id: str, key: int, session_key: int) -> None:
        self.id = round_id
        self._database = database
        self._key = key
        self._session_key = session_key

    def add_repetition(
        self, gesture: str, start_s: float, duration_s: float, strength: float, relax_s: float | None = None
    ) -> None:
        relax_s = None if relax_s is None else _finite(relax_s)
        start_s, duration_s, strength = _finite(start_s), _finite(duration_s), _finite(strength)
        with self._database.writing() as connection:
            connection.execute(
                """INSERT INTO repetitions (round_key, number, gesture, start_s, duration_s, strength, relax_s)
                SELECT ?, coalesce(max(number), 0) + 1, ?, ?, ?, ?, ? FROM repetitions WHERE round_key = ?""",
                (self._key, gesture, start_s, duration_s, strength, relax_s, self._key),
            )
            self._advance(connection, start_s + duration_s, falls=0)

    def add_event(self, kind: str, time_s: float, **detail: object) -> None:
        time_s = _finite(time_s)
        with self._database.writing() as connection:
            _insert_event(connection, self._session_key, self._key, kind, time_s, detail)
            self._advance(connection, time_s, falls=int(kind == "fall"))

    def finish(
        self,
        outcome: Literal["finished", "quit"],
        duration_s: float,
        falls: int,
        stars: int = 0,
        score: int = 0,
        difficulty: float | None = None,
    ) -> None:
        """Only the first call counts, so that closing the game cannot turn a finished round into a quit one."""
        if outcome not in ("finished", "quit"):
            raise ValueError(f"unknown outcome {outcome!r}")
        difficulty = None if difficulty is None else _finite(difficulty)
        with self._database.writing_to_disk() as connection:
            connection.execute(
                """UPDATE rounds SET outcome = ?, duration_s = ?, falls = ?, stars = ?, score = ?, difficulty = ?
                WHERE key = ? AND outcome = 'interrupted'""",
                (outcome, _finite(duration_s), int(falls), int(stars), int(score), difficulty, self._key),
            )

    def _advance(self, connection: sqlite3.Connection, time_s: float, falls: int) -> None:
        connection.execute(
            """UPDATE rounds SET duration_s = max(duration_s, ?), falls = falls + ?
            WHERE key = ? AND outcome = 'interrupted'""",
            (time_s, falls, self._key),
        )


def _insert_event(
    connection: sqlite3.Connection,
    session_key: int,
    round_key: int | None,
    kind: str,
    time_s: float,
    detail: Mapping[str, object],
) -> None:
    connection.execute(
        """INSERT INTO events (session_key, number, round_key, kind, time_s, detail)
        VALUES (?, (SELECT coalesce(max(number), 0) + 1 FROM events WHERE session_key = ?), ?, ?, ?, ?)""",
        (session_key, session_key, round_key, kind, time_s, json.dumps(detail, default=_from_numpy, allow_nan=False)),
    )


def _new_key(added: sqlite3.Cursor) -> int:
    if not added.rowcount or added.lastrowid is None:
        raise UserError("This patient is not in the log. Choose the patient again.")
    return added.lastrowid


def _finite(value: float) -> float:
    """A plain float: SQLite would store a NumPy one as bytes."""
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be logged")
    return float(value)


def _from_numpy(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"a {type(value).__name__} cannot be logged")
    return value.tolist()
