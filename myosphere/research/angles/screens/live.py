"""The screen on which the 3D hand mirrors the predicted fingers, and a glove may follow them."""

from collections.abc import Callable, Sequence

import numpy as np

from game.hand.pose import DIGITS, HandPose
from game.screens.rounds.glove import GlovePanel
from game.session.glove import EventLog
from game.session.glove_session import GloveSession
from game.ui import theme
from game.ui.screen import Screen
from game.ui.shapes import disc
from game.ui.widgets import Bar, Label
from game.ui.window import Window
from myosphere.research.angles.predictor import AnglePredictor
from myosphere.research.angles.trackers import Tracker
from myosphere_core.gestures import REST
from recognizer.live import GestureStream


class AngleLiveScreen(Screen):
    """Shows the predicted fingers. With a `tracker`, its measured angles improve the prediction.

    `glove` holds the glove's session, its log, and a function that is given each new prediction as closures.
    """

    music = None

    def __init__(
        self,
        window: Window,
        stream: GestureStream,
        predictor: AnglePredictor,
        arm: str,
        tracker: Tracker | None = None,
        glove: tuple[GloveSession, EventLog, Callable[[Sequence[float]], object]] | None = None,
    ) -> None:
        super().__init__(window, "Your fingers, from your muscles")
        self.closures: Sequence[float] = ()
        self._stream, self._predictor, self._tracker, self._glove = stream, predictor, tracker, glove
        self._feed = stream.subscribe_samples()
        disc(self.root, -360, 10, 220, theme.PANEL)
        self._hand = self.hand(arm, -360, 10, 330, REST)
        self._bars = []
        for index, name in enumerate(DIGITS):
            Label(self.root, name.capitalize(), -100, 170 - index * 76, align="left", width=130)
            self._bars.append(Bar(self.root, 200, 170 - index * 76, 300, 26))
        self._words = Label(self.root, "", 0, -232, theme.SMALL, theme.SOFT_TEXT, width=1220)
        self._panel = GlovePanel(self, glove[0], arm) if glove else None
        self._start = self.button("Start glove", glove[0].ask, 0, -300, icon="▶", primary=True) if glove else None
        if self._panel:
            self._panel.node.set_pos(505, 0, 30)
        self.button("Close", window.quit, 440, -300, icon="✕")

    @property
    def takes_gestures(self) -> bool:
        return False

    def update(self, dt: float) -> None:
        measured = self._tracker.angles if self._tracker else None
        arrived = self._feed.take()
        if not self._stream.has_signal:
            self._predictor.reset()
        elif arrived and (angles := self._predictor.feed(np.concatenate(arrived), measured)) is not None:
            self.closures = self._predictor.closures(angles).tolist()
            if self._glove:
                self._glove[2](self.closures)
        if self.closures:
            self._hand.show_pose(HandPose.from_curls(self.closures))
            for bar, closure in zip(self._bars, self.closures, strict=True):
                bar.set(closure)
        words = "From the muscles alone." if measured is None else "From the muscles and the Leap, 250 ms ahead."
        if self._glove and self._panel and self._start:
            assist, log, _ = self._glove
            assist.update(dt, log)
            self._panel.update()
            self._start.set_visible(not assist.wanted)
            words = assist.stopped_by or words
        self._words.set(self._stream.problem or words)
        super().update(dt)

    def key_down(self, key: str) -> None:
        if self._glove and self._glove[0].wanted:
            self._glove[0].stop()  # While the glove runs, any key stops it.
        else:
            super().key_down(key)

    def close(self) -> None:
        if self._glove:
            self._glove[0].suspend()
            self._glove[0].write(self._glove[1])
        self._feed.close()
        super().close()
