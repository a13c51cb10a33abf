"""The glove on screen: where it has the fingers, its stop button, and its own exercises."""

from panda3d.core import NodePath

from game.hand.pose import DIGITS, HandPose
from game.session.glove import GloveDevice, log_range
from game.session.glove_session import GloveSession
from game.session.session import Session
from game.ui import theme
from game.ui.screen import Callback, Screen
from game.ui.shapes import box, disc
from game.ui.widgets import Bar, Button, Label
from game.ui.window import Window
from myosphere_core.gestures import REST

_MEASURE_S, _MEASURE_TURN_S = 30.0, 5.0  # Measuring takes 30 s, in turns of opening and closing for 5 s.


def pose_of(glove: GloveDevice) -> HandPose:
    """Return the hand's pose as the glove measures it. A finger that it does not measure is drawn slightly bent."""
    closures = {finger: min(max(closure, 0.0), 1.0) for finger, closure in glove.state.closures.items()}
    return HandPose.from_curls([closures.get(finger, 0.2) for finger in DIGITS], closures.get("opposition", 0.0))


def stop_button(screen: Screen, assist: GloveSession, parent: NodePath, x: float, y: float, width: float) -> Button:
    button = screen.button("STOP", assist.stop, x, y, width, 84, icon="■", size=theme.LARGE, parent=parent)
    button.face.set_color_scale(theme.DANGER)
    return button


class GlovePanel:
    """The part of the play screen that shows the glove's position and its stop button."""

    def __init__(self, screen: Screen, assist: GloveSession, arm: str) -> None:
        self._assist = assist
        self.node = screen.root.attach_new_node("glove")
        box(self.node, 0, 0, 220, 290, theme.GLASS)
        self._caption = Label(self.node, "", 0, 120, 22, theme.SOFT_TEXT, width=204)
        self._hand = screen.hand(arm, 0, 30, 150, REST, self.node)
        self.stop = stop_button(screen, assist, self.node, 0, -92, 196)

    def update(self) -> None:
        name = "Simulated glove" if self._assist.glove.simulated else "Glove"
        self._caption.set(name if self._assist.running else f"{name}: off")
        self._hand.show_pose(pose_of(self._assist.glove))


class GloveScreen(Screen):
    """The glove's own exercise: passive cycles, or measuring the range of motion with the motors off."""

    music = None

    def __init__(self, window: Window, session: Session, assist: GloveSession, done: Callback) -> None:
        super().__init__(window)
        self._assist, self._done, self._log = assist, done, session.log()
        self._cycles = session.plan.glove.cycles if session.plan.glove else 1
        self._seconds = 0.0
        disc(self.root, -300, 10, 220, theme.PANEL)
        self._hand = self.hand(session.patient.arm, -300, 10, 320, REST)
        self._words = Label(self.root, "", 280, 150, theme.LARGE, width=600, lines=3)
        self._progress = Bar(self.root, 280, 20, 520, 24)
        self._start = self.button("Start", assist.ask, 280, -80, 520, icon="▶", primary=True)
        self._skip = self.button("Skip", done, 280, -190, 520)
        stop = stop_button(self, assist, self.root, -300, -274, 440)
        if assist.mode == "passive":
            self.set_focus(stop)  # Pulling the glove on can look like a long hold, which must not press Start.
        if assist.glove.simulated:
            Label(self.root, "Simulated glove", 610, -290, theme.SMALL, theme.SOFT_TEXT, align="right")

    @property
    def takes_gestures(self) -> bool:
        return not self._assist.wanted

    def update(self, dt: float) -> None:
        assist, glove = self._assist, self._assist.glove
        measuring = assist.mode == "measure"
        share = self._seconds / _MEASURE_S if measuring else glove.state.cycles_done / self._cycles
        if share >= 1:
            if measuring:
                log_range(self._log, glove)
            self._done()
            return
        assist.update(dt, self._log)
        self._seconds += dt * (assist.wanted and assist.running)
        self.title.set("How far can you move?" if measuring else "Let the glove move your hand")
        self._hand.show_pose(pose_of(glove))
        self._progress.set(share)
        self._start.set_visible(not assist.wanted)
        self._skip.set_visible(not assist.wanted)
        if not assist.wanted:
            self._words.set(assist.stopped_by or "Put on the glove.")
        elif measuring:
            self._words.set(("Open your hand wide.", "Close your hand.")[int(self._seconds / _MEASURE_TURN_S) % 2])
        else:
            self._words.set(f"Relax.\n{glove.state.cycles_done} of {self._cycles}")
        super().update(dt)

    def key_down(self, key: str) -> None:
        if self._assist.wanted:
            self._assist.stop()  # While it moves, any key stops it.
        else:
            super().key_down(key)

    def close(self) -> None:
        self._assist.suspend()
        self._assist.write(self._log)
        self._assist.decline()
        super().close()
