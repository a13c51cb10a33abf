"""Joins the glove to the game and the plan, which know nothing of it."""

import time
from collections.abc import Callable

import numpy as np

from clinic import Plan
from exo import Glove, open_glove
from exo.link.transport import glove_ports
from exo.terms import FINGERS, Prescription
from recognizer import GestureEvent
from recognizer.recording import Floats

_CLOSED_DEGREES = 75.0  # A glove measures closure, so its angles are nominal.


def no_gestures() -> list[GestureEvent]:
    """For a glove that works without the armband."""
    return []


def prescription_of(plan: Plan) -> Prescription | None:
    glove = plan.glove
    if glove is None:
        return None
    return Prescription(glove.kind, glove.mode, dict(glove.limits.items()), glove.cycles, glove.speed_mm_s)


class Gloves:
    """With a manual `clock`, a glove has no thread of its own, and `pump` runs it."""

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


class GloveTracker:
    """A glove's sensors as a source of finger angles. It has no prescription, so its motors stay off."""

    name = "Glove"

    def __init__(self, port: str) -> None:
        self._glove = Gloves().open(port, Plan(), no_gestures)

    @property
    def angles(self) -> Floats | None:
        """The linear glove has no thumb, which then reads 0."""
        closures = self._glove.state.closures
        return _CLOSED_DEGREES * np.array([closures.get(finger, 0.0) for finger in FINGERS]) if closures else None

    @property
    def problem(self) -> str:
        return self._glove.state.reason if self.angles is None else ""

    def close(self) -> None:
        self._glove.close()
