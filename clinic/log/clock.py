"""Times and days in the log.

A time is stored as UTC together with the local offset. A day is the patient's own calendar day, so neither summer time
nor reading the log in another zone moves play to another day.
"""

from collections.abc import Callable, Collection
from datetime import date, datetime, timedelta, timezone

Clock = Callable[[], datetime]
"""A function that returns the present time with its zone."""


def system_clock() -> datetime:
    return datetime.now().astimezone()


def to_columns(moment: datetime) -> tuple[float, int]:
    """Return the two values that the log stores: seconds since 1970 in UTC, and the zone's seconds east of UTC."""
    offset = moment.utcoffset()
    if offset is None:
        raise ValueError("the clock must give times that carry their zone")
    return moment.timestamp(), round(offset.total_seconds())


def from_columns(utc: float, offset_s: int) -> datetime:
    return datetime.fromtimestamp(utc, timezone(timedelta(seconds=offset_s)))


def streak(days: Collection[date], today: date) -> int:
    """Count the days played in a row, up to today. The streak is not broken if today has no play yet."""
    # A change of zone can date play tomorrow. Any later date comes from a wrong clock, and is ignored.
    day = max((each for each in days if (each - today).days <= 1), default=today)
    if (today - day).days > 1:
        return 0
    count = 0
    while day - timedelta(count) in days:
        count += 1
    return count
