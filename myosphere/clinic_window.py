"""A small window that keeps the therapist's pages open when a shortcut starts them without a terminal."""

import time
import webbrowser
from collections.abc import Callable
from contextlib import suppress

from game.screens.message import MessageScreen
from game.ui.window import Window
from myosphere_core.errors import UserError

_SIZE = (800, 450)
_IDLE_S = 0.05  # The window sleeps this long in each frame.


class _QuietScreen(MessageScreen):
    """A message with no music and a low frame rate, since it stays open for hours behind the browser."""

    music = None

    def update(self, dt: float) -> None:
        super().update(dt)
        time.sleep(_IDLE_S)


def serve_until_closed(serve: Callable[[], str], *, browser: bool) -> None:
    """Call `serve`, which starts the pages and returns their address, and wait until the window is closed."""
    with Window(size=_SIZE) as window:
        close = ("✕", "Close", window.quit)
        try:
            address = serve()
        except UserError as error:
            window.show(_QuietScreen(window, "That did not work", str(error), close))
            window.run()
            raise

        def show_message(message: str) -> None:
            window.show(_QuietScreen(window, "Therapist's pages", message, ("☰", "Show the pages", browse), close))

        def browse() -> None:
            with suppress(webbrowser.Error):
                if webbrowser.open(address):
                    return
            show_message(f"No browser would open. Go to this address yourself:\n{address}")

        show_message("They are open in your browser.\nThey close when this window does.")
        if browser:
            browse()
        window.run()
