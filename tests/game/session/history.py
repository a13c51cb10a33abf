"""Makes up logged rounds, without playing them."""

from datetime import UTC, date, datetime, time, timedelta
from itertools import count

from clinic import Plan, RoundRecord
from clinic.log.records import GestureTotal
from clinic.plans.versions import PlanVersion

MONDAY = date(2026, 3, 2)
_ARRIVALS = count(1)


def day(number):
    return MONDAY + timedelta(number)


def moment(number, hour=10):
    return datetime.combine(day(number), time(hour), UTC)


def record(on=0, level_id="01-meadow", repetitions=15, medal=3, **changes):
    arrival = next(_ARRIVALS)
    fields = {
        "id": str(arrival), "session_id": "", "started": moment(on), "source": "armband", "guest": False,
        "arm": "right", "level_id": level_id, "level_title": "", "outcome": "finished" if medal else "quit",
        "duration_s": 80.0, "falls": 0, "stars": medal, "score": 10, "possible_stars": 20, "dose_rule": 2,
        "gestures": {"fist": GestureTotal(repetitions, 0)}, "arrival": arrival,
    }  # fmt: skip
    return RoundRecord(**fields | changes)


def version(number, on, **plan):
    return PlanVersion(str(number), number, moment(on, 9), moment(on, 12), Plan(**plan))
