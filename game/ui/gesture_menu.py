"""Lets any one gesture work the buttons: a short hold moves the focus on, and a long hold chooses."""

from panda3d.core import NodePath

from game.ui import theme
from game.ui.debounced_fault import DebouncedFault
from game.ui.screen import Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from myosphere_core.gestures import REST, GestureEvent
from recognizer.live import GestureStream
from recognizer.live.subscription import Subscription

HOLD_S = 1.6  # A hold of this length chooses the focused button.
_HINT = "Short move: next     Long move: choose"
_SHORTEST_S = 0.25  # A shorter hold is ignored.
_PROGRESS_AFTER_S = 0.6  # The button's progress bar starts to fill after this long.
_RELEASE_S = 0.35  # A shorter break does not end a hold: it is a dropout, or the pause between repeated taps.
_PAUSE_S = 0.5  # The arm must rest for this long before the next hold counts.


class GestureMenu:
    """Turns the stream's gestures into menu input, and shows a hint or the armband's fault at the window's foot.

    The focus never moves by itself, so the patient does not have to hurry.
    """

    def __init__(self, overlay: NodePath) -> None:
        self._stream: GestureStream | None = None
        self._events: Subscription[GestureEvent] | None = None
        self._hint, self._fault_line = overlay.attach_new_node("hint"), overlay.attach_new_node("fault line")
        self._hint.hide()
        self._fault_line.hide()
        self._write()
        self._shown_fault = DebouncedFault()
        self.reset()

    def listen(self, stream: GestureStream | None) -> None:
        if self._events:
            self._events.close()
        self._stream, self._events = stream, stream.subscribe() if stream else None

    def reset(self) -> None:
        """Ignore the gesture that is being held now. The arm must rest before the next one counts."""
        self._began: float | None = None
        self._last_active: float | None = None
        self._ready = False

    def update(self, screen: Screen, dt: float) -> None:
        if self._text_scale != theme.TextSize.scale:
            self._write()
        events = self._events.take() if self._events else []
        stream = self._stream if screen.takes_gestures and screen.visible_buttons() else None
        live = bool(stream and stream.has_signal)
        # A fault shows only once a good signal has been lost, so a patient without an armband sees none.
        lost = self._stream.fault if self._stream and self._stream.interruptions else None
        self._shown_fault.update(lost, dt)
        fault = self._shown_fault.fault if stream else None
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
            screen.focus.set_hold_progress((held - _PROGRESS_AFTER_S) / (HOLD_S - _PROGRESS_AFTER_S))

    def _write(self) -> None:
        """Build the hint and the fault line at the present text size. They outlive the screens, and the patients."""
        self._text_scale = theme.TextSize.scale
        for node in (self._hint, self._fault_line):
            node.node().remove_all_children()
        box(self._hint, 0, -343, 640 * self._text_scale, 34, theme.NIGHT, 14)
        Label(self._hint, _HINT, 0, -342, theme.SMALL, theme.SOFT_TEXT)
        box(self._fault_line, 0, -341, 1240, 38, theme.WARNING, 14)
        self._words = Label(self._fault_line, "", 0, -340, theme.SMALL + 2, theme.NIGHT, bold=True, width=1200)

    def _observe(self, event: GestureEvent, screen: Screen) -> bool:
        """Handle one event, and return whether it chose a button."""
        if not event.confidence:  # The signal broke, perhaps between two frames.
            self.reset()
            return False
        if self._last_active is None or event.gesture != REST:
            self._last_active = event.time
        rested_s = event.time - self._last_active
        if event.gesture != REST and self._ready:
            self._began = event.time if self._began is None else self._began
            if event.time - self._began >= HOLD_S:
                self.reset()
                screen.choose()
                return True
        elif self._began is not None and rested_s > _RELEASE_S:
            if self._last_active - self._began >= _SHORTEST_S:
                screen.focus_next()
            self._began, self._ready = None, False
        self._ready = self._ready or rested_s >= _PAUSE_S
        return False
