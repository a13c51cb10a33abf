"""A round in play."""

import math
from typing import get_args

from game.rules import RoundEvent
from game.scene import RoundScene
from game.screens.rounds.hud import Hud
from game.session.keys import KeyArm
from game.session.play import Play
from game.session.sitting import Sitting
from game.sound import Cue
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box
from game.ui.widgets import Label
from game.ui.window import Window

CELEBRATION_S = 3.5
_IDLE_S = 20.0  # Keeping still for this long is how a gesture alone pauses the game.
_CUES: dict[str, Cue] = {cue: cue for cue in get_args(Cue)}
_ADVICE = {
    "late": "A little sooner",
    "early": "Wait for “Now!”",
    "weak": "A little stronger",
    "strong": "More gently",
    "let_go": "Keep holding",
    "tense": "Let your hand relax",
}
_PAUSES = {
    "asked": ("Paused", "Rest as long as you like."),
    "idle": ("Taking a rest?", "Rest as long as you like."),
    "slipped": ("Has the band moved?", "Press the band flat on your arm.\nThen do a short warm-up."),
    "sensor": ("A sensor is loose", "Press the band flat on your arm.\nThen do a short warm-up."),
}


class PlayScreen(Screen):
    shows_scene = True

    def __init__(
        self, window: Window, sitting: Sitting, play: Play, done: Callback, warm_up: Callback | None = None
    ) -> None:
        """`warm_up` is offered when the band seems to have slipped. The round can be shown again after it."""
        super().__init__(window)
        self.play, self.music = play, play.round.level.world
        self._stream, self._done = sitting.stream, done
        self._may_offer, self._reason = warm_up is not None, "asked"
        self._keys = KeyArm(sitting.arm, play.mapping) if sitting.arm else None
        preferences = sitting.preferences
        self._scene = RoundScene(
            window.scene,
            window.camera,
            play.round,
            reduced_motion=preferences.reduced_motion,
            hud_side=preferences.side,
        )
        self._hud = Hud(self, sitting, play)
        self._since_finish = 0.0
        self._pause = self.button("", self._toggle_pause, 0, 0, 84, 64, icon="❚❚")
        self._dialog = self.root.attach_new_node("dialog")
        self._dialog.set_x(-150 * self._hud.sign)
        box(self._dialog, 0, 0, 860, 440, theme.GLASS, 28)
        self._headline = Label(self._dialog, "", 0, 140, theme.TITLE, bold=True, width=800)
        self._detail = Label(self._dialog, "", 0, 20, theme.BODY, width=780, lines=3)
        self._resume = self.button("Go on", self._toggle_pause, -190, -140, icon="▶", primary=True, parent=self._dialog)
        self._stop = self.button("Stop", done, 190, -140, icon="■", parent=self._dialog)
        self._warm_up = self.button("Warm up", warm_up or done, 190, -140, icon="↻", parent=self._dialog)
        if sitting.stream.notice:
            self._hud.say(sitting.stream.notice, 6)
        self._hud.update(0)
        self._show_dialog()

    @property
    def takes_gestures(self) -> bool:
        return self.play.paused

    def update(self, dt: float) -> None:
        play = self.play
        if self._keys:
            self._keys.update(dt, play.round.prompt)
        had_signal, was_short = not play.signal_lost, play.done_today < play.before.plan.dose
        events = play.advance(dt)
        for event in events:
            self._announce(event)
        if had_signal and play.signal_lost:
            self.window.sounds.play("attention")
        if was_short and play.done_today >= play.before.plan.dose:
            self.window.sounds.play("goal")
            self._hud.say("✔ Today's goal is done!", 3)
        self._scene.update(dt, events)
        self._hud.update(dt)
        self._pause_if_needed()
        self._show_dialog()
        super().update(dt)
        self._since_finish += dt * play.round.finished
        if self._since_finish > CELEBRATION_S:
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
        self._pause.node.set_pos(self._hud.sign * (76 - self.window.half_width), 0, self.window.half_height - 52)

    def close(self) -> None:
        if self._keys:
            self._keys.relax()
        self._scene.destroy()
        super().close()

    def _announce(self, event: RoundEvent) -> None:
        if event.kind == "miss":
            self.window.sounds.play("missed")
            self._hud.say(_ADVICE[str(event.detail["reason"])])
        elif event.kind == "obstacle" and event.detail["passed"]:
            self.window.sounds.play("passed")
        elif event.kind in _CUES:
            self.window.sounds.play(_CUES[event.kind])
        if words := {"checkpoint": "⚑ Checkpoint", "fall": "Try again", "finished": "You did it!"}.get(event.kind):
            self._hud.say(words, CELEBRATION_S if event.kind == "finished" else 1.4)

    def _pause_if_needed(self) -> None:
        if self.play.paused or self.play.round.finished:
            return
        if self._may_offer and (trouble := self._stream.trouble):
            self._may_offer, self._reason, self.play.paused = False, trouble, True
            self.set_focus(self._warm_up)
            self.window.sounds.play("attention")
        elif self.play.idle_s > _IDLE_S:
            self._reason, self.play.paused = "idle", True
            self.set_focus(self._resume)

    def _toggle_pause(self) -> None:
        self.play.paused, self.play.idle_s, self._reason = not self.play.paused, 0.0, "asked"
        self._show_dialog()
        self.set_focus(self._resume)

    def _show_dialog(self) -> None:
        play, offering = self.play, self._reason in ("slipped", "sensor")
        stopped = play.paused or play.resumes_in > 0
        self._dialog.show() if stopped else self._dialog.hide()
        self._pause.set_visible(not stopped)
        if not stopped:
            return
        self._resume.set_visible(play.paused)
        self._stop.set_visible(not offering)
        self._warm_up.set_visible(offering)
        if play.signal_lost:
            words = "The band went quiet", self._stream.source.status.problem or "The game goes on when it is back."
        elif play.paused:
            words = _PAUSES[self._reason]
        else:
            words = "The band is back", f"Ready in {math.ceil(play.resumes_in)}"
        self._headline.set(words[0])
        self._detail.set(words[1])
