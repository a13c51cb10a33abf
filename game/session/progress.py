"""What a patient has achieved: today's dose, the streak, personal bests and open levels."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from clinic import Plan, RoundRecord
from clinic.log.clock import streak
from game.levels import Level


@dataclass(frozen=True)
class PersonalBest:
    """The best rating, the most stars and the shortest time at one level, perhaps from different rounds."""

    rating: int
    stars: int
    seconds: float


class Progress:
    """A summary of a patient's logged rounds. `repetitions` and `seconds` are today's.

    `rounds` must all be of one kind of session, so that play with the keys never fills the dose of therapy.
    """

    def __init__(self, rounds: Sequence[RoundRecord], plan: Plan, today: date) -> None:
        # Rounds are ordered by their arrival in the log, since the clock may have been wrong for some.
        rounds = sorted(rounds, key=lambda record: record.arrival)
        self.plan = plan
        self.repetitions = sum(record.repetitions for record in rounds if record.day == today)
        self.seconds = sum(record.duration_s for record in rounds if record.day == today)
        self.days = {record.day for record in rounds if record.repetitions}
        self.today = today
        self.streak = streak(self.days, today)
        self.difficulty = next((r.difficulty for r in reversed(rounds) if r.difficulty is not None), None)
        self.bests: dict[str, PersonalBest] = {}
        self._last_finished: dict[str, int] = {}
        for index, record in enumerate(rounds):
            if record.outcome == "finished":
                old = self.bests.get(record.level_id, PersonalBest(0, 0, record.duration_s))
                rating, stars = max(old.rating, record.stars), max(old.stars, record.score)
                self.bests[record.level_id] = PersonalBest(rating, stars, min(old.seconds, record.duration_s))
                self._last_finished[record.level_id] = index

    def done(self, more_repetitions: int = 0, more_seconds: float = 0.0) -> int:
        """Return today's play in the unit of the dose. The arguments add a round that is still in progress."""
        return int(self.plan.amount(self.repetitions + more_repetitions, self.seconds + more_seconds))

    @property
    def dose_done(self) -> bool:
        return self.done() >= self.plan.dose

    def open_levels(self, levels: Sequence[Level]) -> list[Level]:
        """Return the levels that the plan names, or else all up to the one after the furthest finished."""
        if self.plan.levels:
            return [level for level in levels if level.id in self.plan.levels]
        reached = max((index + 1 for index, level in enumerate(levels) if level.id in self.bests), default=0)
        return list(levels[: reached + 1])

    def next_level(self, levels: Sequence[Level]) -> Level | None:
        """Return the first open level that was never finished, or else the one finished longest ago."""
        return min(self.open_levels(levels), key=lambda level: self._last_finished.get(level.id, -1), default=None)
