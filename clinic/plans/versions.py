"""Saving and confirming the versions of a patient's plan.

The therapist saves a version with `PlanVersions.add`. It waits until the patient confirms it in the game, where
`confirm_plan` in `game/session/session.py` calls `PlanVersions.accept`, and is in force from then on. A version's
content never changes, so a session can name the one that it ran under.
"""

import json
import sqlite3
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from clinic.log.clock import Clock
from clinic.log.database import Database
from clinic.log.faults import UnknownPatientError
from clinic.log.records import Patient
from myosphere_core.errors import UserError

if TYPE_CHECKING:
    from clinic.plans.plan import Plan


@dataclass(frozen=True, slots=True)
class PlanVersion:
    """One saved plan. `number` counts this patient's plans from 1."""

    id: str
    number: int
    created: datetime
    accepted: datetime | None
    """When the patient confirmed it, or None if they have not. A plan applies only once it is confirmed."""
    plan: "Plan"


def version_in_force(versions: list[PlanVersion]) -> PlanVersion | None:
    """Return the newest confirmed one of `versions`, which are listed oldest first."""
    return next((version for version in reversed(versions) if version.accepted), None)


def version_waiting(versions: list[PlanVersion]) -> PlanVersion | None:
    """Return the newest version if the patient has yet to confirm it."""
    return versions[-1] if versions and not versions[-1].accepted else None


def version_passed_over(versions: list[PlanVersion], now: datetime) -> PlanVersion | None:
    """Return the version that was saved last if an earlier one outranks it, so that it cannot come into force.

    This happens when a log that lacked the earlier version, for example after a restore, gave out too low a number.
    """
    last = max((each for each in versions if each.created <= now), key=lambda each: each.created, default=None)
    if not last or last.created <= versions[-1].created:
        return None
    # If it is confirmed and no other has its number, nothing is wrong: the next plan was merely saved under a clock
    # that was behind.
    return last if not last.accepted or sum(each.number == last.number for each in versions) > 1 else None


class PlanVersions:
    """The plans in a log. A store offers it as `store.plans`."""

    def __init__(self, database: Database, clock: Clock) -> None:
        self._database, self._clock = database, clock

    def versions(self, patient: Patient) -> list[PlanVersion]:
        """Return all of the patient's plans by rising number, so that the newest comes last."""
        with self._database.reading() as connection:
            rows = connection.execute(
                """SELECT plans.* FROM plans JOIN patients ON patient_key = patients.key
                WHERE patients.id = ? ORDER BY number, plans.created_utc, plans.id""",
                (patient.id,),
            )
            return [_plan_version(row) for row in rows]

    def in_force(self, patient: Patient) -> PlanVersion | None:
        """Return the newest plan that the patient has confirmed, if there is one."""
        return version_in_force(self.versions(patient))

    def waiting(self, patient: Patient) -> PlanVersion | None:
        """Return the newest plan if the patient has yet to confirm it."""
        return version_waiting(self.versions(patient))

    def add(self, patient: Patient, plan: "Plan", *, above: int = 0) -> PlanVersion:
        """Save a new version, which waits for the patient to confirm it.

        Its number is higher than any in this log, and than `above`: a number that the patient may hold although this
        log has lost it.
        """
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
        """Confirm a plan on the patient's behalf, which puts it in force. A second call changes nothing."""
        with self._database.writing_to_disk() as connection:
            connection.execute(
                "UPDATE plans SET accepted_utc = ? WHERE id = ? AND accepted_utc IS NULL",
                (self._clock().timestamp(), version.id),
            )


def _plan_version(row: sqlite3.Row) -> PlanVersion:
    # Pydantic is slow to import, so opening a store does not load it until a plan is read.
    from pydantic import ValidationError

    from clinic.plans.plan import Plan

    try:
        plan = Plan.model_validate_json(row["body"])
    except ValidationError:
        raise UserError("A stored plan is damaged, or from a newer Myosphere. Update Myosphere.") from None
    # A level that came with the plan has another id here if its own was taken, or is not a safe file name.
    if local := json.loads(row["local_levels"] or "{}"):
        plan = plan.model_copy(update={"levels": tuple(local.get(level, level) for level in plan.levels)})
    accepted = None if row["accepted_utc"] is None else datetime.fromtimestamp(row["accepted_utc"], UTC)
    return PlanVersion(row["id"], row["number"], datetime.fromtimestamp(row["created_utc"], UTC), accepted, plan)
