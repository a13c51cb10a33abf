"""A small window that stands in for the terminal while the therapist's pages are open."""

import time
import webbrowser
from collections.abc import Callable
from contextlib import suppress

from game.screens.message import MessageScreen
from game.ui.window import Window
from myosphere_core.errors import UserError

_SIZE = (800, 450)
_IDLE_S = 0.05


class _QuietScreen(MessageScreen):
    music = None

    def update(self, dt: float) -> None:
        super().update(dt)
        time.sleep(_IDLE_S)  # It stays open for hours, behind the browser.


def serve_until_closed(serve: Callable[[], str], *, browser: bool) -> None:
    """`serve` starts the pages and gives their address."""
    with Window(size=_SIZE) as window:
        close = ("✕", "Close", window.quit)
        try:
            address = serve()
        except UserError as error:
            window.show(_QuietScreen(window, "That did not work", str(error), close))
            window.run()
            raise

        def tell(message: str) -> None:
            window.show(_QuietScreen(window, "Therapist's pages", message, ("☰", "Show the pages", browse), close))

        def browse() -> None:
            with suppress(webbrowser.Error):
                if webbrowser.open(address):
                    return
            tell(f"No browser would open. Go to this address yourself:\n{address}")

        tell("They are open in your browser.\nThey close when this window does.")
        if browser:
            browse()
        window.run()
