"""Sums over rounds. Which rounds belong together is the caller's choice."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from clinic.log.records import RoundRecord


@dataclass(frozen=True, slots=True)
class GestureSummary:
    gesture: str
    repetitions: int
    mean_hold_s: float


@dataclass(frozen=True, slots=True)
class Summary:
    rounds: int
    finished: int
    falls: int
    play_s: float
    repetitions: int
    per_day: dict[date, int]  # repetitions on each day with a round, oldest first
    per_gesture: list[GestureSummary]  # most used first


def summarise(rounds: Sequence[RoundRecord]) -> Summary:
    per_day: Counter[date] = Counter()
    counts: Counter[str] = Counter()
    held_s: defaultdict[str, float] = defaultdict(float)
    for played in rounds:
        per_day[played.day] += played.repetitions
        for gesture, total in played.gestures.items():
            counts[gesture] += total.repetitions
            held_s[gesture] += total.held_s
    return Summary(
        rounds=len(rounds),
        finished=sum(played.outcome == "finished" for played in rounds),
        falls=sum(played.falls for played in rounds),
        play_s=sum(played.duration_s for played in rounds),
        repetitions=counts.total(),
        per_day=dict(sorted(per_day.items())),
        per_gesture=[GestureSummary(name, count, held_s[name] / count) for name, count in counts.most_common()],
    )


def group_by_day(rounds: Sequence[RoundRecord]) -> dict[date, list[RoundRecord]]:
    """Newest day first. Within a day, the rounds keep their order."""
    days: defaultdict[date, list[RoundRecord]] = defaultdict(list)
    for played in rounds:
        days[played.day].append(played)
    return dict(sorted(days.items(), reverse=True))
