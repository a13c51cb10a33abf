"""Each day's play against the plan that was in force on that day."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal

from clinic.plans.plan import Plan
from clinic.plans.versions import PlanVersion
from clinic.progress.totals import Sums

DEFAULT_PLAN = Plan()

_CLOCKS_DIFFER = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Day:
    date: date
    plan: Plan
    amount: float
    """In the unit of that day's plan."""
    counts: bool
    """False before therapy began, and after today."""

    @property
    def share(self) -> float:
        return min(self.amount / self.plan.dose, 1.0)

    @property
    def state(self) -> Literal["full", "part", "none", "outside"]:
        return "full" if self.share == 1 else "part" if self.amount else "none" if self.counts else "outside"


class Diary:
    """It begins with the first therapy or the first confirmed plan. `now` is in the patient's zone."""

    def __init__(
        self, sums: Mapping[date, Sums], versions: Sequence[PlanVersion], first_played: date | None, now: datetime
    ) -> None:
        self.today = now.date()
        self._sums = sums
        self._plans = [(_in_force_since(each, now), each.plan) for each in versions if each.accepted]
        self.began = min([first_played or date.max, *(day for day, _ in self._plans)])

    def day(self, day: date) -> Day:
        plan = next((plan for since, plan in reversed(self._plans) if since <= day), DEFAULT_PLAN)
        sums = self._sums.get(day)
        amount = plan.amount(int(sums["repetitions"]), sums["play_s"]) if sums else 0
        return Day(day, plan, amount, self.began <= day <= self.today)

    def days(self, last: date, count: int) -> list[Day]:
        return [self.day(last - timedelta(back)) for back in reversed(range(count))]

    def recent(self, count: int) -> list[Day]:
        """Today is among them only once its dose is done: until then it may still be played or sent."""
        return self.days(self.today - timedelta(self.day(self.today).state != "full"), count)


def _in_force_since(version: PlanVersion, now: datetime) -> date:
    """A confirmation dated before the plan was saved, or after now, was made with a wrong clock."""
    saved, since = min(version.created, now), version.accepted or now
    if since > now + _CLOCKS_DIFFER or (since < version.created - _CLOCKS_DIFFER and version.created <= now):
        since = saved
    return since.astimezone(now.tzinfo).date()


def adherence(days: Sequence[Day]) -> float | None:
    """The share of the planned dose that was done. Extra on one day does not make up for another."""
    counted = [day for day in days if day.counts]
    planned = sum(day.plan.days_per_week for day in counted) / 7
    return min(sum(day.share for day in counted) / planned, 1.0) if planned else None
