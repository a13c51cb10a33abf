"""Counting the days in a row on which a patient has played."""

from collections.abc import Collection
from datetime import date, timedelta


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
