"""Curves for things that move."""

import math


def easing(dt: float, seconds: float) -> float:
    """The share of the remaining way to go in `dt`, so that the motion is the same at any frame rate."""
    return 1 - math.exp(-dt / seconds)


def smooth(value: float, start: float, end: float) -> float:
    """0 at `start` and 1 at `end`, gently at both."""
    share = min(max((value - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)
