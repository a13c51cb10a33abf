"""The sphere's state and sizes. Lengths are in metres of unrolled track: distance along it, and height."""

from dataclasses import dataclass

SMALL, NORMAL, BIG = 0.28, 0.5, 0.9


@dataclass(frozen=True, slots=True)
class Sphere:
    """`distance` and `height` are those of the centre. `spin` is the angle rolled so far, in radians."""

    distance: float
    height: float
    radius: float
    speed: float
    spin: float
    grounded: bool

    @property
    def bottom(self) -> float:
        return self.height - self.radius
