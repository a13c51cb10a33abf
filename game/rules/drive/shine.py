"""The sphere's shine, which makes letting go a part of the game."""

from game.rules.controls import STEP

_SETTLING_S = 0.3  # A shorter break between two gestures is no rest.
_REFILL_S = 0.6


class Shine:
    """Effort uses the shine up, and a moment of rest refills it. A dull sphere still rolls, but wins no stars."""

    def __init__(self) -> None:
        self.level = 1.0
        """From 0 to 1."""
        self.shining = True
        """Once the shine has run out, it comes back only when it is full."""

    def update(self, quiet_s: float, lasts_s: float) -> None:
        """Play one step, for a hand that has been at rest for `quiet_s`."""
        if quiet_s > _SETTLING_S:
            self.level = min(self.level + STEP / _REFILL_S, 1.0)
        elif not self.shining:
            self.level = 0.0
        elif not quiet_s:
            self.level = max(self.level - STEP / lasts_s, 0.0)
        self.shining = self.level == 1.0 or (self.shining and self.level > 0.0)
