"""The screens for choosing the arm and putting on the armband, with a live view of its eight sensors."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from clinic.log.records import Arm
from game.screens.signal_plots import draw_traces
from game.ui import theme
from game.ui.debounced_fault import DebouncedFault
from game.ui.screen import Callback, Screen
from game.ui.shapes import box, disc
from game.ui.widgets import Label
from game.ui.window import Window
from recognizer.calibration.channels import JUDGED_SAMPLES, ChannelState, channel_states
from recognizer.live import GestureStream, faults
from recognizer.recording import CHANNELS, no_samples
from recognizer.sources import MyoArmband

_WORDS: dict[ChannelState, str] = {"good": "✔ Good", "loose": "✕ Loose", "flat": "✕ Flat", "clipping": "✕ Too loud"}
_ADVICE: dict[ChannelState, str] = {
    "good": "The band is ready.",
    "loose": "A sensor is loose. Push the band up your arm.",
    "flat": "A sensor feels nothing. Put it on bare skin, or go on without it.",
    "clipping": "A sensor is too loud. Relax, and press it flat.",
}
_SEVERAL_FLAT = faults.Fault("skin", "Several sensors feel nothing", "Put the band on bare skin.")
_ROW, _TOP, _LEFT, _TRACE_WIDTH = 47, 192, -55, 440  # These lay out the sensors' traces.
_ANSWER_S = 5.0  # The answer to "Other band" stays for this long.
_JUDGE_EVERY_S = 0.5  # Sensors are judged only this often, so that a doubtful one's word does not flicker.


class ArmbandScreen(Screen):
    wants_fault_line = False

    def __init__(
        self,
        window: Window,
        stream: GestureStream,
        arm: str,
        proceed: Callback,
        back: Callback,
        use_keys: Callback | None = None,
        other_band: Callback | None = None,
    ) -> None:
        super().__init__(window, "Put on the band", back)
        self._stream = stream
        self._feed = stream.subscribe_samples(raw=True)
        self._recent, self._silence = no_samples(), DebouncedFault()
        self._since_judged = _JUDGE_EVERY_S
        self._answer, self._answer_s = "", 0.0
        self.states: Sequence[ChannelState] = ()
        side = self.side
        box(self.root, -380 * side, 28, 440, 400, theme.PANEL)
        self.hand(arm, -380 * side, 68, 300, "rest")
        Label(self.root, "Just below the elbow", -380 * side, -130, theme.BODY, width=420)
        box(self.root, 235 * side, 28, 730, 400, theme.PANEL)
        self._sensors = self.root.attach_new_node("sensors")
        self._sensors.set_x(235 * (side - 1))
        self._words = []
        for channel in range(CHANNELS):
            y = _TOP - channel * _ROW
            disc(self._sensors, -95, y, 18, theme.RAISED)
            Label(self._sensors, str(channel + 1), -95, y, theme.SMALL, bold=True)
            self._words.append(Label(self._sensors, "", 405, y, theme.SMALL, bold=True, align="left", width=185))
        self._traces = self._sensors.attach_new_node("traces")
        self._searching = Label(self.root, "", 235 * side, 28, theme.BODY, width=690, lines=6, height=380)
        self._advice = Label(self.root, "", 0, -199, theme.BODY, width=1240)
        self._battery = Label(self.root, "", 500, 304, theme.SMALL, theme.SOFT_TEXT, width=240)
        self._rate = Label(self.root, "", 500, 260, 20, theme.SOFT_TEXT, width=240)
        self._keys = use_keys and self.button("Play with keys", use_keys, 0, -273, 430, icon="⌨")
        if other_band:
            self.button("Other band", partial(self._try_other_band, other_band), -430 * side, -273, 370, icon="↻")
        self._next = self.button("Next", proceed, 430 * side, -273, 370, icon="▶", primary=True)
        self.update(0)

    @property
    def takes_gestures(self) -> bool:
        """Gestures work the buttons only while at most two sensors are bad, so handling the armband presses none."""
        return sum(state != "good" for state in self.states) <= 2

    def update(self, dt: float) -> None:
        status, heard = self._stream.source.status, self._stream.is_heard
        lost = not heard and self._stream.interruptions
        live = not self._silence.update(faults.QUIET if lost else None, dt) and heard
        arrived = self._feed.take()
        self._recent = np.concatenate([self._recent, *arrived])[-JUDGED_SAMPLES:] if live else no_samples()
        if live and not self._next.visible:
            self.set_focus(self._next)
        self._next.set_visible(live)
        if self._keys:
            self._keys.set_visible(not live)
        self._sensors.show() if live else self._sensors.hide()
        self._searching.set("" if live else f"Looking for the band…\n\n{status.problem}".strip())
        self._battery.set("" if status.battery_percent is None else f"Battery {status.battery_percent} %")
        self._since_judged += dt
        if not live:
            self._advice.set("")
            self._rate.set("")
        elif self._since_judged >= _JUDGE_EVERY_S:
            self._rate.set(f"{status.rate_hz:.0f} samples/s" if status.rate_hz else "")
            self._judge()
        self._answer_s -= dt
        if self._answer_s > 0:
            self._advice.set(self._answer, theme.ACCENT)
        if live and arrived:
            self._traces.remove_node()
            self._traces = draw_traces(self._sensors, self._recent, _LEFT, _TOP, _TRACE_WIDTH, _ROW)
        super().update(dt)

    def close(self) -> None:
        self._feed.close()
        super().close()

    def _try_other_band(self, other_band: Callback) -> None:
        """Switch to another armband if there is one, and say what came of it."""
        source = self._stream.source
        others = isinstance(source, MyoArmband) and {seen.address for seen in source.nearby} - {source.status.address}
        other_band()
        self._answer = (
            "↻ Trying another band. It will buzz." if others else "✕ No other band is near. Move it to wake it."
        )
        self._answer_s = _ANSWER_S

    def _judge(self) -> None:
        self._since_judged = 0.0
        self.states = channel_states(self._recent)
        for label, state in zip(self._words, self.states, strict=True):
            label.set(_WORDS[state], theme.GOOD if state == "good" else theme.WARNING)
        worst: ChannelState = next((state for state in self.states if state != "good"), "good")
        fault = self._stream.fault
        # The stream's fault for one sensor is not shown, since it may rest on an old calibration. The states above
        # come from the signal alone.
        news = (None if fault == faults.SENSOR else fault) or (self._stream.warning if worst == "good" else None)
        if len(self.states) - self.states.count("good") > 1 and worst == "flat":
            news = news or _SEVERAL_FLAT
        self._advice.set(str(news or _ADVICE[worst]), theme.WARNING if news or worst != "good" else theme.GOOD)


_PLACES: dict[Arm, float] = {"left": -250, "right": 250}


class ArmScreen(Screen):
    def __init__(self, window: Window, current: str, choose: Callable[[Arm], object], back: Callback) -> None:
        super().__init__(window, "Which arm will you train?", back)
        for arm, x in _PLACES.items():
            button = self.button(f"{arm.title()} arm", partial(choose, arm), x, -50, 440, 500)
            button.move_label(-195, 80)
            self.hand(arm, 0, 40, 370, "open", button.node)
            if arm == current:
                self.set_focus(button)
