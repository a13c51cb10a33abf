"""Counting days. A day is the player's own calendar day, so a change of zone or summer time moves nothing."""

from collections.abc import Collection
from datetime import date, timedelta


def streak(days: Collection[date], today: date) -> int:
    """Days played in a row, up to today. One that is not played yet today does not break it."""
    day = max(days, default=today)
    if (today - day).days > 1:
        return 0
    count = 0
    while day - timedelta(count) in days:
        count += 1
    return count
