"""A round in play."""

import math

from game.scene import RoundScene
from game.screens.hud import Hud
from game.session.keys import KeyArm
from game.session.play import Play
from game.session.sitting import Sitting
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from game.ui.window import Window

_CELEBRATION_S = 2.5


class PlayScreen(Screen):
    shows_scene = True

    def __init__(
        self, window: Window, sitting: Sitting, play: Play, done: Callback, warm_up: Callback | None = None
    ) -> None:
        """`warm_up` is offered when the band seems to have slipped. The round can be shown again after it."""
        super().__init__(window)
        self.play = play
        self._stream, self._source, self._done = sitting.stream, sitting.stream.source, done
        self._may_offer, self._offering = warm_up is not None, False
        self._keys = KeyArm(sitting.arm, play.mapping) if sitting.arm else None
        self._scene = RoundScene(window.scene, window.camera, play.round)
        self._hud = Hud(self, play, sitting.patient.arm, with_keys=self._source.kind == "simulated")
        self._since_finish = 0.0
        self._pause = self.button("", self._toggle_pause, 0, 0, 84, 64, icon="❚❚")
        self._dialog = self.root.attach_new_node("dialog")
        box(self._dialog, 150, 0, 860, 440, theme.GLASS, 28)
        self._headline = Label(self._dialog, "", 150, 140, theme.TITLE, bold=True, width=800)
        self._detail = Label(self._dialog, "", 150, 20, theme.BODY, width=780, lines=3)
        self._resume = self.button("Go on", self._toggle_pause, -40, -140, icon="▶", primary=True, parent=self._dialog)
        self._stop = self.button("Stop", done, 340, -140, icon="■", parent=self._dialog)
        self._warm_up = self.button("Warm up", warm_up or done, 340, -140, icon="↻", parent=self._dialog)
        if sitting.stream.notice:
            box(self.root, 150, -322, 900, 44, theme.GLASS)
            Label(self.root, sitting.stream.notice, 150, -322, theme.SMALL, width=870)
        self._show_dialog()

    def update(self, dt: float) -> None:
        if self._keys:
            self._keys.update(dt)
        self.play.advance(dt)
        self._scene.update(dt)
        self._hud.update()
        if self._may_offer and self._stream.trouble and not self.play.round.finished:
            self._may_offer, self._offering, self.play.paused = False, True, True
            self.set_focus(self._warm_up)
        self._show_dialog()
        super().update(dt)
        self._since_finish += dt * self.play.round.finished
        if self._since_finish > _CELEBRATION_S:
            self._done()

    def key_down(self, key: str) -> None:
        if key in ("escape", "p"):
            self._toggle_pause()
        elif not self._dialog.is_hidden() or not (self._keys and self._keys.press(key)):
            super().key_down(key)

    def key_up(self, key: str) -> None:
        if self._keys:
            self._keys.release(key)

    def resized(self) -> None:
        self._hud.place(self.window.half_width, self.window.half_height)
        self._pause.node.set_pos(self.window.half_width - 66, 0, self.window.half_height - 52)

    def close(self) -> None:
        if self._keys:
            self._keys.relax()
        self._scene.destroy()
        super().close()

    def _toggle_pause(self) -> None:
        self.play.paused, self._offering = not self.play.paused, False
        self._show_dialog()
        self.set_focus(self._resume)

    def _show_dialog(self) -> None:
        play = self.play
        stopped = play.paused or play.resumes_in > 0
        self._dialog.show() if stopped else self._dialog.hide()
        self._pause.set_visible(not stopped)
        self._resume.set_visible(play.paused)
        self._stop.set_visible(not self._offering)
        self._warm_up.set_visible(self._offering)
        if self._offering:
            self._headline.set("A sensor is loose" if self._stream.trouble == "sensor" else "Has the band moved?")
            self._detail.set("Press the band flat on your arm.\nThen do a short warm-up.")
        elif play.signal_lost:
            self._headline.set("The band went quiet")
            self._detail.set(self._source.status.problem or "The game will go on when the band is back.")
        elif stopped:
            self._headline.set("Paused" if play.paused else "The band is back")
            self._detail.set("Rest as long as you like." if play.paused else f"Ready in {math.ceil(play.resumes_in)}")
