"""Easing curves, which let things move and fade smoothly."""

import math


def easing(dt: float, seconds: float) -> float:
    """Return the share of the remaining way to go in `dt`, for an exponential approach with time constant `seconds`.

    The motion is then the same at any frame rate.
    """
    return 1 - math.exp(-dt / seconds)


def smoothstep(value: float, start: float, end: float) -> float:
    """Return a smooth S-curve that is 0 at `start` and 1 at `end`."""
    share = min(max((value - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)
