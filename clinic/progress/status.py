"""A patient's present status, judged from the recent weeks, and whether it needs a therapist's attention.

The thresholds are rules of thumb, not clinical ones. docs/therapist.md lists them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Literal

from clinic.log.names import VISITOR, name_key
from clinic.log.records import Patient
from clinic.plans.plan import Plan
from clinic.plans.versions import PlanVersion, version_in_force, version_passed_over, version_waiting
from clinic.progress.dose import DEFAULT_PLAN, DoseCalendar, DoseDay, adherence
from clinic.progress.measures import DIFFICULTY, SUCCESS, Measure
from clinic.progress.totals import Sums, add_up, daily_sums, local_now, therapy_span
from clinic.store import Store

RECENT_DAYS = 14
"""Adherence covers this many days, and trends compare them with as many days before."""

_GRACE_DAYS = 3
"""A patient is flagged after this many days without confirming a plan, or without play beyond their days off."""
_LOW_ADHERENCE = 0.6
"""Adherence below this share is flagged, once `_DAYS_TO_JUDGE` days count."""
_DAYS_TO_JUDGE = 7
_ROUNDS_TO_COMPARE = 5
"""Two periods are compared only if each has this many rounds."""
_STEADY_POINTS = 3
"""A change of fewer points than this, out of 100, is called steady."""
_FALL_POINTS = 10
"""A fall in success or difficulty of this many points, out of 100, is flagged."""


@dataclass(frozen=True, slots=True)
class MeasureChange:
    """A measure's rounded value in the earlier period and in the recent one."""

    before: int
    now: int

    @property
    def direction(self) -> Literal["rising", "steady", "falling"]:
        if abs(self.now - self.before) < _STEADY_POINTS:
            return "steady"
        return "rising" if self.now > self.before else "falling"


@dataclass(frozen=True)
class PatientStatus:
    """How a patient is doing. `days` and `recent` cover the recent days, and `earlier` the period before."""

    patient: Patient
    now: datetime
    """The present time in the patient's zone."""
    first_played: date | None
    last_played: date | None
    versions: list[PlanVersion]
    days: list[DoseDay]
    recent: Sums
    earlier: Sums
    is_ahead: bool = False
    """Whether some play is dated after tomorrow, which means that one of the two computers had a wrong clock."""

    @property
    def today(self) -> date:
        return self.now.date()

    @property
    def in_force(self) -> PlanVersion | None:
        return version_in_force(self.versions)

    @property
    def waiting(self) -> PlanVersion | None:
        return version_waiting(self.versions)

    @property
    def passed_over(self) -> PlanVersion | None:
        return version_passed_over(self.versions, self.now)

    @property
    def plan(self) -> Plan:
        return self.in_force.plan if self.in_force else DEFAULT_PLAN

    @cached_property
    def adherence(self) -> float | None:
        return adherence(self.days)

    @cached_property
    def trend(self) -> MeasureChange | None:
        """The change in difficulty. It shows progress, since the game adapts difficulty to hold success steady."""
        return self._change(DIFFICULTY)

    @cached_property
    def concerns(self) -> list[str]:
        """The reasons why the patient needs attention, the most pressing first."""
        is_visitor = name_key(self.patient.name) == name_key(VISITOR)
        return [] if self.patient.archived or is_visitor else list(self._concerns())

    def _change(self, measure: Measure) -> MeasureChange | None:
        before, now = measure.of(self.earlier), measure.of(self.recent)
        if before is None or now is None or min(self.earlier["rounds"], self.recent["rounds"]) < _ROUNDS_TO_COMPARE:
            return None
        return MeasureChange(round(before), round(now))

    def _concerns(self) -> Iterator[str]:
        if self.passed_over:
            yield "Your last plan cannot reach their game: see Plan"
        if self.last_played is None:
            yield "No therapy session received yet"
        elif (away := (self.today - self.last_played).days) >= 7 - self.plan.days_per_week + _GRACE_DAYS:
            yield f"No session received for {away} days"
        elif (
            self.adherence is not None
            and round(self.adherence, 2) < _LOW_ADHERENCE
            and sum(day.counts for day in self.days) >= _DAYS_TO_JUDGE
        ):
            yield f"Did {round(100 * self.adherence)} % of the planned dose"
        if self.is_ahead and not self.recent["rounds"]:  # Recent play shows that the clock has been put right.
            yield "Some play is dated in the future: check both computers’ clocks"
        for measure in (SUCCESS, DIFFICULTY):
            if (change := self._change(measure)) and change.before - change.now >= _FALL_POINTS:
                yield f"{measure.title} fell from {measure.text(change.before)} to {measure.text(change.now)}"
        if self.waiting and (waited := (self.now - self.waiting.created).days) >= _GRACE_DAYS:
            yield f"Plan {self.waiting.number} is not confirmed after {waited} days"


def status_of(store: Store, patient: Patient) -> PatientStatus:
    now = local_now(store, patient)
    tomorrow = now.date() + timedelta(1)
    sums = daily_sums(store, patient, now.date() - timedelta(2 * RECENT_DAYS))
    first, last = therapy_span(store, patient, tomorrow) or (None, None)
    # A session that began under a wrong clock may hold later rounds with the right date.
    last = max((day for day in sums if day <= tomorrow), default=last)
    versions = store.plans.versions(patient)
    days = DoseCalendar(sums, versions, first, now).recent(RECENT_DAYS)
    recent = add_up(each for day, each in sums.items() if days[0].date <= day <= now.date())
    earlier = add_up(each for day, each in sums.items() if 0 < (days[0].date - day).days <= RECENT_DAYS)
    return PatientStatus(
        patient, now, first, last, versions, days, recent, earlier, max(sums, default=tomorrow) > tomorrow
    )
