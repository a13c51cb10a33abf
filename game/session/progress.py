"""What a patient has achieved: today's dose, the full days, each level's best and the open levels."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from clinic import Plan, RoundRecord
from clinic.plans.versions import PlanVersion
from game.levels import Level
from game.levels.daily import DAILY
from myosphere_core.level_kinds import LEVEL_KINDS, LevelKind


@dataclass(frozen=True)
class LevelBest:
    """The most stars at one level, and the shortest time in which that many were won."""

    stars: int
    seconds: float


class Progress:
    """A summary of a patient's logged rounds. `repetitions` and `seconds` are today's.

    `rounds` must all be of one kind of session, so that play with the keys never fills the dose of therapy. `versions`
    are the patient's plans, by which each earlier day is judged.
    """

    def __init__(
        self, rounds: Sequence[RoundRecord], plan: Plan, today: date, versions: Sequence[PlanVersion] = ()
    ) -> None:
        # Rounds are ordered by their arrival in the log, since the clock may have been wrong for some.
        self.rounds = sorted(rounds, key=lambda record: record.arrival)
        self.plan, self.today = plan, today
        self._versions = versions
        self._plans: dict[int | None, Plan] = {version.number: version.plan for version in versions}
        self._by_day: defaultdict[date, list[RoundRecord]] = defaultdict(list)
        for record in self.rounds:
            self._by_day[record.day].append(record)
        self.rounds_today = self._by_day.get(today, [])
        self.repetitions = sum(record.repetitions for record in self.rounds_today)
        self.seconds = sum(record.duration_s for record in self.rounds_today)
        self.days = {record.day for record in self.rounds if record.repetitions}
        """The days with any repetition."""
        self.full_days = {day for day in self.days if self._is_full(day)}
        """The days on which the dose was done. Each has a tick, and has added a thing to the garden."""
        self.difficulty = next((r.difficulty for r in reversed(self.rounds) if r.difficulty is not None), None)
        """The difficulty at the end of the last round, of whatever kind."""
        # The daily course is another one each day, so only today's rounds of it compare.
        self._finished = [r for r in self.rounds if r.outcome == "finished" and (r.level_id != DAILY or r.day == today)]
        self.medals: dict[str, int] = {}
        """The best rating of each finished level, by its id."""
        for record in self._finished:
            self.medals[record.level_id] = max(self.medals.get(record.level_id, 1), record.stars)

    def done(self, more_repetitions: int = 0, more_seconds: float = 0.0) -> int:
        """Return today's play in the unit of the dose. The arguments add a round that is still in progress."""
        return int(self.plan.amount(self.repetitions + more_repetitions, self.seconds + more_seconds))

    @property
    def dose_done(self) -> bool:
        return self.done() >= self.plan.dose

    @property
    def today_is_full(self) -> bool:
        return self.today in self.full_days

    def share_on(self, day: date) -> float:
        """Return how much of that day's dose was done, from 0 to 1. Only a full day reaches 1."""
        if day not in self.days:
            return 0.0
        rounds = self._by_day[day]
        plan = self.plan if day == self.today else self.plan_of(rounds[-1])
        return 1.0 if day in self.full_days else _share(plan, rounds)

    def plan_of(self, record: RoundRecord) -> Plan:
        """Return the plan that a round was played under."""
        return self._plans.get(record.plan_number, Plan()) if self._versions else self.plan

    def difficulty_of(self, kind: LevelKind) -> float | None:
        """Return the difficulty at the end of the last round of this kind of level, or None if there was none."""
        rounds = (record for record in reversed(self.rounds) if record.level_kind == kind)
        return next((record.difficulty for record in rounds if record.difficulty is not None), None)

    def best(self, level_id: str, possible_stars: int) -> LevelBest | None:
        """Return the best round of a level, among those in which as many stars could be won."""
        same = (r for r in self._finished if (r.level_id, r.possible_stars) == (level_id, possible_stars))
        record = max(same, key=lambda record: (record.score, -record.duration_s), default=None)
        return LevelBest(record.score, record.duration_s) if record else None

    def medal_counts(self) -> Counter[int]:
        """Return how many levels have each rating as their best. The daily course is left out, since it resets."""
        return Counter(rating for level_id, rating in self.medals.items() if level_id != DAILY)

    def allows(self, kind: LevelKind) -> bool:
        return not self.plan.level_kinds or kind in self.plan.level_kinds

    def named_levels(self, levels: Sequence[Level]) -> list[Level]:
        """Return those of `levels` that the plan names. If it allows none of their kinds, the names count for more."""
        named = [level for level in levels if level.id in self.plan.levels]
        return [level for level in named if self.allows(level.kind)] or named

    def open_levels(self, levels: Sequence[Level]) -> list[Level]:
        """Return the levels that the plan names, or else of each kind all up to the one after the furthest finished."""
        if self.plan.levels:
            return self.named_levels(levels)
        found: list[Level] = []
        for kind in filter(self.allows, LEVEL_KINDS):
            members = [level for level in levels if level.kind == kind]
            reached = max((index + 1 for index, level in enumerate(members) if level.id in self.medals), default=0)
            found += members[: reached + 1]
        return found

    def _is_full(self, day: date) -> bool:
        """Return whether the dose was done at any moment of the day, so that a new plan can take no day away."""
        rounds = self._by_day[day]
        zone = rounds[-1].started.tzinfo
        confirmed = [v.plan for v in self._versions if v.accepted and v.accepted.astimezone(zone).date() == day]
        last_plans = [self.plan] if day == self.today else confirmed[-1:]
        return any(_share(plan, rounds) >= 1 for plan in last_plans) or any(
            _share(self.plan_of(record), rounds[: index + 1]) >= 1 for index, record in reversed([*enumerate(rounds)])
        )


def _share(plan: Plan, rounds: Sequence[RoundRecord]) -> float:
    """Return the share of the plan's dose that the rounds make up.

    A dose in minutes also takes one repetition a minute, so that time with a still or clenched hand fills no day.
    """
    repetitions = sum(record.repetitions for record in rounds)
    return min(plan.amount(repetitions, sum(record.duration_s for record in rounds)), repetitions) / plan.dose
