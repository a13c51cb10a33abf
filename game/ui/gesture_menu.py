"""Working the buttons with any one gesture: a short move goes to the next, a hold chooses."""

from panda3d.core import NodePath

from game.ui import theme
from game.ui.lingering import LingeringFault
from game.ui.screen import Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from myosphere_core.gestures import REST, GestureEvent
from recognizer.live import GestureStream
from recognizer.live.subscription import Subscription

HOLD_S = 1.6
_HINT = "Short move: next     Long move: choose"
_SHORTEST_S = 0.25
_CHARGING_AFTER_S = 0.6
_RELEASE_S = 0.35  # A shorter break is a dropout, or the pause between repeated taps.
_PAUSE_S = 0.5  # Of rest, before the next input counts.


class GestureMenu:
    """Nothing moves by itself, so there is no hurry, and one gesture is enough."""

    def __init__(self, overlay: NodePath) -> None:
        self._stream: GestureStream | None = None
        self._events: Subscription[GestureEvent] | None = None
        self._hint = overlay.attach_new_node("hint")
        box(self._hint, 0, -352, 620, 44, theme.NIGHT, 14)
        Label(self._hint, _HINT, 0, -345, 22, theme.SOFT_TEXT, width=590)
        self._hint.hide()
        self._fault_line = overlay.attach_new_node("fault line")
        box(self._fault_line, 0, -352, 1240, 54, theme.WARNING, 14)
        self._words = Label(self._fault_line, "", 0, -342, theme.SMALL + 2, theme.NIGHT, bold=True, width=1200)
        self._fault_line.hide()
        self._lingering = LingeringFault()
        self.reset()

    def listen(self, stream: GestureStream | None) -> None:
        if self._events:
            self._events.close()
        self._stream, self._events = stream, stream.subscribe() if stream else None

    def reset(self) -> None:
        """Whatever is held now does nothing: the arm must rest first."""
        self._began: float | None = None
        self._last_active: float | None = None
        self._ready = False

    def update(self, screen: Screen, dt: float) -> None:
        events = self._events.take() if self._events else []
        stream = self._stream if screen.takes_gestures and screen.visible_buttons() else None
        live = bool(stream and stream.has_signal)
        # Who has no band is not nagged.
        lost = self._stream.fault if self._stream and self._stream.interruptions else None
        self._lingering.update(lost, dt)
        fault = self._lingering.fault if stream else None
        self._hint.show() if live and not fault else self._hint.hide()
        self._fault_line.show() if fault and screen.wants_fault_line else self._fault_line.hide()
        self._words.set(f"⚠ {fault}" if fault else "")
        if not live:
            self.reset()
        for event in events if live else []:
            if self._observe(event, screen):
                return
        if screen.focus:
            held = 0.0 if self._began is None or self._last_active is None else self._last_active - self._began
            screen.focus.set_charge((held - _CHARGING_AFTER_S) / (HOLD_S - _CHARGING_AFTER_S))

    def _observe(self, event: GestureEvent, screen: Screen) -> bool:
        """Whether a button was chosen."""
        if not event.confidence:  # The signal broke, perhaps between two frames.
            self.reset()
            return False
        if self._last_active is None or event.gesture != REST:
            self._last_active = event.time
        calm = event.time - self._last_active
        if event.gesture != REST and self._ready:
            self._began = event.time if self._began is None else self._began
            if event.time - self._began >= HOLD_S:
                self.reset()
                screen.choose()
                return True
        elif self._began is not None and calm > _RELEASE_S:
            if self._last_active - self._began >= _SHORTEST_S:
                screen.focus_next()
            self._began, self._ready = None, False
        self._ready = self._ready or calm >= _PAUSE_S
        return False
