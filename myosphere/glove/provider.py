"""Opens the glove for the game, which does not import `exo` itself, with the limits from the patient's plan."""

import time
from collections.abc import Callable

from clinic import Plan
from exo import Glove, open_glove
from exo.link.transport import glove_ports
from myosphere_core.gestures import GestureEvent
from myosphere_core.glove import Prescription


def no_gestures() -> list[GestureEvent]:
    """Return no commands. This is the `events` of a glove that works without the armband."""
    return []


def prescription_of(plan: Plan) -> Prescription | None:
    """Return the glove's part of `plan`, or None if the plan has no glove."""
    glove = plan.glove
    if glove is None:
        return None
    return Prescription(glove.kind, glove.mode, dict(glove.limits.items()), glove.cycles, glove.speed_mm_s)


class ExoGloveProvider:
    """Lists and opens gloves for the game. `chosen` is the port that `--glove` named.

    With a manual `clock`, a glove gets no thread of its own, and the caller runs it with `pump`.
    """

    def __init__(self, chosen: str | None = None, clock: Callable[[], float] | None = None) -> None:
        self.chosen, self._clock = chosen, clock
        self.opened: Glove | None = None

    def ports(self) -> list[str]:
        return glove_ports()

    def open(self, port: str, plan: Plan, events: Callable[[], list[GestureEvent]]) -> Glove:
        clock = self._clock or time.monotonic
        self.opened = open_glove(port, prescription_of(plan), events, clock=clock, threaded=self._clock is None)
        self.opened.start()
        return self.opened

    def pump(self) -> None:
        if self.opened:
            self.opened.pump()
