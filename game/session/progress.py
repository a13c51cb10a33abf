"""What a patient has achieved: today's dose, the streak, personal bests and open levels."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from clinic import Plan, RoundRecord
from clinic.log.days import streak
from game.levels import Level


@dataclass(frozen=True)
class Best:
    rating: int
    stars: int
    seconds: float


class Progress:
    """`rounds` are all of one kind, so that play with the keys never fills the dose of therapy."""

    def __init__(self, rounds: Sequence[RoundRecord], plan: Plan, today: date) -> None:
        rounds = sorted(rounds, key=lambda record: record.arrival)  # The clock may have been wrong for some.
        self.plan = plan
        self.repetitions = sum(record.repetitions for record in rounds if record.day == today)
        self.seconds = sum(record.duration_s for record in rounds if record.day == today)
        self.days = {record.day for record in rounds if record.repetitions}
        self.today = today
        self.streak = streak(self.days, today)
        self.difficulty = next((r.difficulty for r in reversed(rounds) if r.difficulty is not None), None)
        self.bests: dict[str, Best] = {}
        self._last_finished: dict[str, int] = {}
        for index, record in enumerate(rounds):
            if record.outcome == "finished":
                old = self.bests.get(record.level_id, Best(0, 0, record.duration_s))
                rating, stars = max(old.rating, record.stars), max(old.stars, record.score)
                self.bests[record.level_id] = Best(rating, stars, min(old.seconds, record.duration_s))
                self._last_finished[record.level_id] = index

    def done(self, more_repetitions: int = 0, more_seconds: float = 0.0) -> int:
        """Today's play in the unit of the dose, with that of a round in progress."""
        return int(self.plan.amount(self.repetitions + more_repetitions, self.seconds + more_seconds))

    @property
    def dose_done(self) -> bool:
        return self.done() >= self.plan.dose

    def open_levels(self, levels: Sequence[Level]) -> list[Level]:
        """Those that the plan names; or else up to the first that is not finished yet."""
        if self.plan.levels:
            return [level for level in levels if level.id in self.plan.levels]
        reached = max((index + 1 for index, level in enumerate(levels) if level.id in self.bests), default=0)
        return list(levels[: reached + 1])

    def next_level(self, levels: Sequence[Level]) -> Level | None:
        """The first open one that is new, or else the one finished longest ago."""
        return min(self.open_levels(levels), key=lambda level: self._last_finished.get(level.id, -1), default=None)
