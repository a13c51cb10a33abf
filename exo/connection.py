"""Keeps a link to a real or a simulated glove, and tries again when there is none."""

import math
from collections.abc import Callable

from exo.control.gestures import goals_of
from exo.link.link import GloveLink
from exo.link.transport import SerialTransport
from exo.simulator.glove import SimulatedGlove
from myosphere_core.errors import UserError
from myosphere_core.glove import FINGERS, OPPOSITION, GloveKind

_NO_ANSWER = "The glove does not answer. Check its cable and power."
_RETRY_S = 1.0
_ANSWER_S = 3.0
_SIMULATED_ABILITY = 0.4
_NO_LIMITS = dict.fromkeys((*FINGERS, OPPOSITION), (0.0, 1.0))


class Connection:
    def __init__(self, port: str, usual_kind: GloveKind, clock: Callable[[], float]) -> None:
        kinds: dict[str, GloveKind] = {"sim": usual_kind, "sim:soft": "soft", "sim:linear": "linear"}
        self.simulated = SimulatedGlove(kinds[port], clock, ability=_SIMULATED_ABILITY) if port in kinds else None
        self.link = GloveLink(self.simulated, clock) if self.simulated else None
        self.problem = "Looking for the glove."
        self._port, self._clock = port, clock
        self._tried_at = self._heard_at = -math.inf
        self._intended = ""

    def dial(self) -> GloveLink | None:
        """A new link, if one is due and the port opens. Opening can be slow, so this changes no link in use."""
        if self.link or self._clock() - self._tried_at < _RETRY_S:
            return None
        self._tried_at = self._heard_at = self._clock()
        try:
            return GloveLink(SerialTransport(self._port), self._clock)
        except UserError as error:
            self.problem = str(error)
            return None

    def poll(self) -> GloveLink | None:
        """The link, if a glove is answering on it."""
        if (link := self.link) is None:
            return None
        link.poll()
        if link.hello and not link.lost:
            self._heard_at = self._clock()
            self.problem = _NO_ANSWER
            return link
        if link.hello is None and link.report.fault:
            self.problem = link.report.fault
        if not self.simulated and self._clock() - self._heard_at > _ANSWER_S:
            self.problem = (link.hello is None and link.report.fault) or _NO_ANSWER
            self.close()  # A cable that is plugged in again needs the port opened again.
        return None

    def imitate(self, gesture: str) -> None:
        """Let the simulated hand attempt a gesture, whether or not its glove can help with it."""
        if self.simulated and self.link and self.link.hello and gesture != self._intended:
            self._intended = gesture
            goals = goals_of("soft", gesture, _NO_LIMITS)
            closures = {finger: goal.closure for finger, goal in goals.items() if finger in self.link.hello.fingers}
            self.simulated.hand.intend(closures or None)

    def close(self) -> None:
        link, self.link = self.link, None
        if link:
            link.close()
