"""The simulated patient."""

from collections.abc import Mapping

REST_CLOSURE = 0.25
HAND_LAG_S = 0.4


class SimulatedHand:
    def __init__(self, ability: float) -> None:
        self.ability = ability
        self._targets: dict[str, float] = {}

    def intend(self, targets: Mapping[str, float] | None) -> None:
        """Try for these closures, and get `ability` of the way there from rest. Other fingers relax."""
        self._targets = dict(targets or {})

    def unaided(self, finger: str) -> float:
        """Where the finger settles if the glove leaves it alone."""
        return REST_CLOSURE + self.ability * (self._targets.get(finger, REST_CLOSURE) - REST_CLOSURE)
