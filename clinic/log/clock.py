"""Times and days in the log.

A time is stored as UTC together with the local offset. A day is the patient's own calendar day, so neither summer time
nor reading the log in another zone moves play to another day.
"""

from collections.abc import Callable
from datetime import datetime, timedelta, timezone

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
