"""Counting days. A day is the player's own calendar day, so a change of zone or summer time moves nothing."""

from collections.abc import Collection
from datetime import date, timedelta


def streak(days: Collection[date], today: date) -> int:
    """Days played in a row, up to today. One that is not played yet today does not break it."""
    # Tomorrow is a change of zone. Anything later was played while the clock was wrong.
    day = max((each for each in days if (each - today).days <= 1), default=today)
    if (today - day).days > 1:
        return 0
    count = 0
    while day - timedelta(count) in days:
        count += 1
    return count
