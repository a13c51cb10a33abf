"""A zero-order Sugeno fuzzy system: from the three fatigue levels to the assisting speed."""

import itertools
import math
from collections.abc import Sequence

from exo.control.linear.mpc import MAX_SPEED_MM_S

FRESH = (1.0, 0.0, 0.0)

_GRADES = (0.0, 0.5, 1.0)  # The peaks of the triangles "low", "medium" and "high".
_SHARE_OF_HEADROOM = (0.0, 0.5, 1.0)  # What fresh, tiring and tired call for.


def tiredness(levels: Sequence[float]) -> float:
    """From 0 to 1: the mean of 26 rules' outputs, weighted by how strongly each fires. Nonsense counts as fresh."""
    if len(levels) != len(FRESH) or not all(math.isfinite(level) and 0 <= level <= 1.001 for level in levels):
        return 0.0
    weighted = total = 0.0
    for grades in itertools.product(_GRADES, repeat=len(FRESH)):
        if any(grades):
            firing = math.prod(max(0.0, 1 - 2 * abs(p - grade)) for p, grade in zip(levels, grades, strict=True))
            weighted += firing * sum(g * s for g, s in zip(grades, _SHARE_OF_HEADROOM, strict=True)) / sum(grades)
            total += firing
    return weighted / total if total else 0.0


def assisting_speed(tired: float, therapy_mm_s: float) -> float:
    """The therapy's speed for a fresh muscle, rising to the glove's highest for a tired one."""
    return therapy_mm_s + tired * (MAX_SPEED_MM_S - therapy_mm_s)
