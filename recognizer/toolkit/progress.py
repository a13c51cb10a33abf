"""How long work tells what it is doing."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Is told the step, and the share of the work that is done."""


def silent(text: str, done: float) -> None:
    """Progress that nobody watches."""


def part_of(progress: Progress, title: str, index: int, count: int) -> Progress:
    """For one of `count` equal parts of the work, counted from 0."""
    return lambda text, done: progress(title + text, (index + done) / count)
