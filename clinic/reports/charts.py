"""The charts' axes. The templates draw them."""

import math
from collections.abc import Iterable


def value_ticks(values: Iterable[float | None], at_least: float = 0) -> list[float]:
    """Three to five round values, from zero to the highest or just above."""
    highest = max([at_least, *(value for value in values if value)])
    if highest < 0.01:
        highest = 1
    magnitude = 10.0 ** math.floor(math.log10(highest / 4))
    step = next(magnitude * factor for factor in (1, 2, 2.5, 5, 10, 20) if highest <= 4 * magnitude * factor)
    return [step * index for index in range(math.ceil(highest / step) + 1)]


def time_ticks(length_s: float) -> range:
    step = next((step for step in (1, 5, 10, 15, 30) if length_s <= 8 * step), 60 * math.ceil(length_s / 480))
    return range(0, math.ceil(length_s * 0.97), step)
