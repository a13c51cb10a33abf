"""The main loop. It keeps the window going through errors, since a patient may be unable to restart the game."""

import logging
from functools import partial

from clinic.log.faults import StorageError
from game.screens.message import MessageScreen, show_error
from game.system.interruptions import obey_interruption
from game.ui.screen import Callback
from game.ui.window import Window
from myosphere_core.errors import UserError

_log = logging.getLogger(__name__)


def run_until_closed(
    window: Window, begin: Callback, end_session: Callback, again: Callback, each_frame: Callback = lambda: None
) -> None:
    """Call `begin`, and run the window until it is closed.

    After an error, `end_session` releases the glove and closes the log. The patient then sees a message, and may go on
    with `again`.
    """
    step, frames = begin, 0

    def count_frame() -> None:
        nonlocal frames
        frames += 1
        each_frame()

    try:
        while window.running:
            try:
                step()
                window.run(count_frame)
            except Exception as error:
                obey_interruption()
                if isinstance(error, StorageError) and error.cause == "damaged":  # Recovery must close the log first.
                    raise
                if step is not begin and frames < 2:  # Not even the message can be shown.
                    raise
                step, frames = partial(_recover, window, error, end_session, again), 0
    finally:
        window.show(None)


def _recover(window: Window, error: Exception, end_session: Callback, again: Callback) -> None:
    for tidy in (partial(window.show, None), end_session):
        try:
            tidy()
        except UserError as later:  # This most likely has the same cause, such as a full disk.
            _log.warning("%s", later)
        except Exception:  # noqa: BLE001 - the first error is still to be shown
            _log.exception("The game could not tidy up after an error.")
    if isinstance(error, UserError):
        show_error(window, error, again)
        return
    _log.error("Something went wrong in the game.", exc_info=error)
    window.error_banner.dismiss()
    message = "It is not your fault.\nThe rounds that you played are saved.\nIf it happens again, tell your therapist."
    choices = ("▶", "Start again", again), ("✕", "Close", window.quit)
    window.show(MessageScreen(window, "Something went wrong", message, *choices))
