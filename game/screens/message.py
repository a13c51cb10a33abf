"""Screens of one short message: waiting for work to finish, and telling of a problem."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Generic, NamedTuple, TypeVar

from game.ui import theme
from game.ui.screen import Callback, Choice, Screen
from game.ui.widgets import Label, Ring
from game.ui.window import Window
from myosphere_core.errors import UserError

T = TypeVar("T")

_PARTING_S = 10.0
_CLOSING_S = 2.0
_log = logging.getLogger(__name__)


class MessageScreen(Screen):
    def __init__(self, window: Window, title: str, message: str, *choices: Choice) -> None:
        """The first choice is the usual one."""
        super().__init__(window, title)
        Label(self.root, message, 0, 20, theme.LARGE, width=1000, lines=6)
        for index, (icon, words, action) in enumerate(choices):
            self.button(words, action, (index - (len(choices) - 1) / 2) * 400, -260, 370, icon=icon, primary=not index)


class PartingScreen(MessageScreen):
    """Closes the window by itself, so that it cannot stay in front of another."""

    def __init__(self, window: Window, title: str, message: str) -> None:
        super().__init__(window, title, message, ("✔", "OK", window.quit))
        self._left_s = _PARTING_S

    def update(self, dt: float) -> None:
        super().update(dt)
        self._left_s -= dt
        if self._left_s <= 0:
            self.window.quit()


class Patience(NamedTuple):
    """For work that can hang, as on a network drive. After `seconds` it is left to itself, and `then` is called."""

    seconds: float
    then: Callback


class WaitScreen(Screen, Generic[T]):
    """Does `work` in another thread, so that the window stays alive."""

    def __init__(
        self,
        window: Window,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[UserError], object],
        patience: Patience | None = None,
    ) -> None:
        super().__init__(window)
        self._done, self._failed, self._patience = done, failed, patience
        self._handed_on = False
        self._waited_s = 0.0
        self.result = Future[T]()
        # Python would wait for an executor's thread before it exits.
        threading.Thread(target=self._do, args=(work,), name="screen work", daemon=True).start()
        self._ring = Ring(self.root, 0, 50, 70)
        self._ring.set(0.3)
        Label(self.root, "One moment…", 0, -90, theme.LARGE, bold=True)

    def update(self, dt: float) -> None:
        self._ring.node.set_r(self._ring.node.get_r() + 180 * dt)
        self._waited_s += dt
        if self.result.done():
            self._handed_on = True
            try:
                result = self.result.result()
            except UserError as error:
                self._failed(error)
            else:
                self._done(result)
        elif self._patience and self._waited_s >= self._patience.seconds:
            self._patience.then()

    def close(self) -> None:
        if not self._handed_on:
            wait([self.result], min(self._patience.seconds - self._waited_s, _CLOSING_S) if self._patience else None)
            self.result.add_done_callback(_log_failure)
        super().close()

    def _do(self, work: Callable[[], T]) -> None:
        try:
            self.result.set_result(work())
        except BaseException as error:  # noqa: BLE001 - raised again by whoever takes the result
            self.result.set_exception(error)


def _log_failure(result: Future[T]) -> None:
    if isinstance(error := result.exception(), UserError):
        _log.warning("%s", error)
    elif error:
        _log.error("Work that nobody waited for went wrong.", exc_info=error)


def explain(window: Window, error: UserError, proceed: Callback) -> None:
    window.show(MessageScreen(window, "That did not work", str(error), ("✔", "OK", proceed)))


def attempt(window: Window, work: Callback, then: Callback, back: Callback, patience: Patience | None = None) -> None:
    """Do slow work and go on; or explain why it failed, and go back."""
    window.show(WaitScreen(window, work, lambda _: then(), lambda error: explain(window, error, back), patience))
