"""A banner that appears when any thread logs an error."""

import logging
import threading

from panda3d.core import NodePath

from game.ui import theme
from game.ui.shapes import box
from game.ui.widgets import Label

_SHOWN_S = 12.0


class ErrorBanner(logging.Handler):
    """A log handler that shows the banner for a while.

    `emit` only sets a flag, because only the main thread may touch the scene.
    """

    def __init__(self, overlay: NodePath) -> None:
        super().__init__(logging.ERROR)
        self.node = overlay.attach_new_node("error")
        self._logged = threading.Event()
        self._left_s = 0.0
        self.node.hide()
        logging.getLogger().addHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        self._logged.set()

    def update(self, dt: float) -> None:
        self._left_s -= dt
        if self._logged.is_set():
            self._logged.clear()
            self._left_s = _SHOWN_S
            self._write()
        self.node.show() if self._left_s > 0 else self.node.hide()

    def dismiss(self) -> None:
        self._logged.clear()
        self._left_s = 0.0
        self.node.hide()

    def close(self) -> None:
        logging.getLogger().removeHandler(self)
        super().close()

    def _write(self) -> None:
        """Build the banner at the present text size. It sits low so that it does not hide the glove's STOP button."""
        self.node.node().remove_all_children()
        box(self.node, 0, -338, 1240, 44, theme.DANGER, 14)
        words = "⚠ Something went wrong. If it happens again, tell your therapist."
        Label(self.node, words, 0, -337, theme.SMALL + 2, bold=True, width=1210)
