"""Moments are stored as UTC with the local offset, so that a day stays the day that the patient lived."""

from collections.abc import Callable
from datetime import datetime, timedelta, timezone

Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now().astimezone()


def to_columns(moment: datetime) -> tuple[float, int]:
    """Seconds since 1970 in UTC, and the zone's seconds east of UTC."""
    offset = moment.utcoffset()
    if offset is None:
        raise ValueError("the clock must give times that carry their zone")
    return moment.timestamp(), round(offset.total_seconds())


def from_columns(utc: float, offset_s: int) -> datetime:
    return datetime.fromtimestamp(utc, timezone(timedelta(seconds=offset_s)))
