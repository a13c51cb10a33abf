"""The callback through which long work reports its progress."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""A function that takes the name of the current step, and the share of the work that is done, from 0 to 1."""


def silent(text: str, done: float) -> None:
    """Ignore a report of progress."""


def part_of(progress: Progress, title: str, index: int, count: int) -> Progress:
    """Return the callback for one of `count` equal parts of the work. `index` counts from 0."""
    return lambda text, done: progress(title + text, (index + done) / count)
