"""What the charts show. The templates draw it."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from clinic.log.records import Event, Repetition, RoundRecord

FEWEST_DAYS = 14
MOST_DAYS = 28
MOST_WEEKS = 53


@dataclass(frozen=True, slots=True)
class Columns:
    """Repetitions by the first day of each period, with the values at which the axis has a line."""

    values: dict[date, int]
    ticks: range


@dataclass(frozen=True, slots=True)
class Timeline:
    """One round: a lane of repetitions for each gesture, and the moments of its falls."""

    played: RoundRecord
    length_s: float
    lanes: dict[str, list[Repetition]]
    falls_s: list[float]
    ticks_s: range


def daily_columns(per_day: Mapping[date, int]) -> Columns:
    """The days up to the last one played, with those that had no play."""
    last = max(per_day)
    count = min(max((last - min(per_day)).days + 1, FEWEST_DAYS), MOST_DAYS)
    days = [last - timedelta(days=back) for back in reversed(range(count))]
    return _columns({day: per_day.get(day, 0) for day in days})


def weekly_columns(per_day: Mapping[date, int]) -> Columns | None:
    """The longer view, in weeks from Monday. None while the daily chart shows everything."""
    if (max(per_day) - min(per_day)).days < MOST_DAYS:
        return None
    per_week: Counter[date] = Counter()
    for day, repetitions in per_day.items():
        per_week[day - timedelta(days=day.weekday())] += repetitions
    last = max(per_week)
    count = min((last - min(per_week)).days // 7 + 1, MOST_WEEKS)
    mondays = [last - timedelta(weeks=back) for back in reversed(range(count))]
    return _columns({monday: per_week[monday] for monday in mondays})


def round_timeline(played: RoundRecord, repetitions: Sequence[Repetition], events: Sequence[Event]) -> Timeline:
    by_use = Counter(each.gesture for each in repetitions).most_common()
    lanes = {gesture: [each for each in repetitions if each.gesture == gesture] for gesture, _ in by_use}
    falls_s = [event.time_s for event in events if event.round_id == played.id and event.kind == "fall"]
    length_s = max(1.0, played.duration_s, *falls_s, *(each.start_s + each.duration_s for each in repetitions))
    step = next((step for step in (1, 5, 10, 15, 30) if length_s <= 8 * step), 60 * math.ceil(length_s / 480))
    return Timeline(played, length_s, lanes, falls_s, range(0, math.ceil(length_s * 0.97), step))


def _columns(values: dict[date, int]) -> Columns:
    highest = max(1, *values.values())
    magnitude = 10 ** max(0, len(str(highest)) - 2)
    step = next(magnitude * factor for factor in (1, 2, 5, 10, 20) if highest <= 5 * magnitude * factor)
    return Columns(values, range(0, highest + step, step))
