"""Every version of a patient's plan. A version is never changed, so a session can name the one it ran under."""

import json
import sqlite3
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime

from pydantic import ValidationError

from clinic.log.clock import Clock
from clinic.log.database import Database
from clinic.log.faults import UnknownPatientError
from clinic.log.records import Patient
from clinic.plans.plan import Plan
from myosphere_core.errors import UserError


@dataclass(frozen=True, slots=True)
class PlanVersion:
    id: str
    number: int
    created: datetime
    accepted: datetime | None
    """When the patient confirmed it. Only then does it apply."""
    plan: Plan


def version_in_force(versions: list[PlanVersion]) -> PlanVersion | None:
    return next((version for version in reversed(versions) if version.accepted), None)


def version_waiting(versions: list[PlanVersion]) -> PlanVersion | None:
    """The newest version, if the patient has yet to confirm it."""
    return versions[-1] if versions and not versions[-1].accepted else None


def version_passed_over(versions: list[PlanVersion], now: datetime) -> PlanVersion | None:
    """The one saved last, if an earlier one outranks it: a log that lacked that one gave out too low a number."""
    last = max((each for each in versions if each.created <= now), key=lambda each: each.created, default=None)
    if not last or last.created <= versions[-1].created:
        return None
    # One that was confirmed, and has a number of its own, was only followed by a plan under a clock that was behind.
    return last if not last.accepted or sum(each.number == last.number for each in versions) > 1 else None


class PlanVersions:
    def __init__(self, database: Database, clock: Clock) -> None:
        self._database, self._clock = database, clock

    def versions(self, patient: Patient) -> list[PlanVersion]:
        """Oldest first."""
        with self._database.reading() as connection:
            rows = connection.execute(
                """SELECT plans.* FROM plans JOIN patients ON patient_key = patients.key
                WHERE patients.id = ? ORDER BY number, plans.created_utc, plans.id""",
                (patient.id,),
            )
            return [_plan_version(row) for row in rows]

    def in_force(self, patient: Patient) -> PlanVersion | None:
        return version_in_force(self.versions(patient))

    def waiting(self, patient: Patient) -> PlanVersion | None:
        return version_waiting(self.versions(patient))

    def add(self, patient: Patient, plan: Plan, *, above: int = 0) -> PlanVersion:
        """`above` is a number that the patient may have, though this log does not."""
        with self._database.writing_to_disk() as connection:
            added = connection.execute(
                """INSERT INTO plans (id, patient_key, number, created_utc, body)
                SELECT ?, key,
                    1 + max(?, (SELECT coalesce(max(number), 0) FROM plans WHERE patient_key = patients.key)), ?, ?
                FROM patients WHERE id = ?""",
                (str(uuid.uuid4()), above, self._clock().timestamp(), plan.model_dump_json(), patient.id),
            )
        if not added.rowcount:
            raise UnknownPatientError
        return self.versions(patient)[-1]

    def accept(self, version: PlanVersion) -> None:
        with self._database.writing_to_disk() as connection:
            connection.execute(
                "UPDATE plans SET accepted_utc = ? WHERE id = ? AND accepted_utc IS NULL",
                (self._clock().timestamp(), version.id),
            )


def _plan_version(row: sqlite3.Row) -> PlanVersion:
    try:
        plan = Plan.model_validate_json(row["body"])
    except ValidationError:
        raise UserError("A stored plan is damaged, or from a newer Myosphere. Update Myosphere.") from None
    # A level that came with the plan has another id here if its own was taken, or is not a safe file name.
    if local := json.loads(row["local_levels"] or "{}"):
        plan = plan.model_copy(update={"levels": tuple(local.get(level, level) for level in plan.levels)})
    accepted = None if row["accepted_utc"] is None else datetime.fromtimestamp(row["accepted_utc"], UTC)
    return PlanVersion(row["id"], row["number"], datetime.fromtimestamp(row["created_utc"], UTC), accepted, plan)
