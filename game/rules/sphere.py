"""The sphere's state and sizes. Lengths are in metres of unrolled track: distance along it, and height."""

from dataclasses import dataclass

SMALL, NORMAL, BIG = 0.28, 0.5, 0.9  # These are the sphere's three radii, in metres.


@dataclass(frozen=True, slots=True)
class Sphere:
    """The sphere's state. `distance` and `height` locate its centre, and `spin` is the angle rolled, in radians."""

    distance: float
    height: float
    radius: float
    speed: float
    spin: float
    grounded: bool

    @property
    def bottom(self) -> float:
        return self.height - self.radius
