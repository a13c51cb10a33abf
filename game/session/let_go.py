"""The help for a clenched hand: the round waits while the hand lets go, but never for ever."""

from myosphere_core.gestures import REST, GestureEvent

PATIENCE_S = 20.0
"""A hand that stays clenched cannot press a button, so after this long the round goes on or stops by itself."""

_RESTED_S = 0.8  # A hand has let go once it has rested for this long, which is more than a dropout.
_PRAISE_S = 1.6  # The praise stays for this long before the round goes on.
_SMOOTHING_S = 0.35  # The strength that is shown has this time constant, so that it sinks calmly.


class LetGoHelp:
    """Follows one attempt to let go of `gesture`. If it is the `last_try` and fails, the round should stop."""

    def __init__(self, gesture: str, strength: float, *, last_try: bool = False) -> None:
        self.gesture, self.strength, self.last_try = gesture, strength, last_try
        self.seconds = 0.0
        self._rested_s = 0.0

    @property
    def has_let_go(self) -> bool:
        return self._rested_s >= _RESTED_S

    @property
    def is_over(self) -> bool:
        return self._rested_s >= _RESTED_S + _PRAISE_S or (self.seconds >= PATIENCE_S and not self._rested_s)

    def update(self, dt: float, command: GestureEvent) -> None:
        resting = command.gesture == REST
        self.seconds += dt
        # Praise that has been given is not taken back.
        self._rested_s = self._rested_s + dt if resting or self.has_let_go else 0.0
        self.strength += ((0.0 if resting else command.strength) - self.strength) * min(dt / _SMOOTHING_S, 1.0)
