"""Shows the demo in a window, saves pictures of it, or does neither."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from game.ui.window import NoDisplayError, Window


class DemoDisplay:
    """The demo's window, if it has one, and the folder for its pictures, if any are wanted."""

    def __init__(self, window: Window | None = None, pictures: Path | None = None) -> None:
        self.window = window
        self._pictures = pictures
        self._taken: set[str] = set()
        self._due = time.monotonic()

    def frame(self, dt: float) -> None:
        """Advance the screens by `dt` seconds. A visible window keeps to real time, and skips frames when behind."""
        if not self.window:
            return
        self.window.update(dt)
        if self.window.offscreen:
            return
        self._due = max(self._due + dt, time.monotonic() - 0.25)
        if time.monotonic() < self._due + 0.1 or round(self._due / dt) % 5 == 0:
            self.window.draw()
        time.sleep(max(self._due - time.monotonic(), 0.0))
        if not self.window.running:
            raise KeyboardInterrupt

    def picture(self, name: str) -> None:
        """Save a screenshot, unless one of this name has been saved already."""
        if self.window and self._pictures and name not in self._taken:
            self._taken.add(name)
            self.window.screenshot(self._pictures / f"{len(self._taken):02}-{name}.png")


@contextmanager
def open_display(headless: bool, pictures: Path | None) -> Iterator[DemoDisplay]:
    """Open a visible window if one is wanted and possible, or else an off-screen one if pictures are wanted."""
    window = None
    if not headless:
        try:
            window = Window()
        except NoDisplayError:
            typer.echo("There is no display, so the demo plays off screen.", err=True)
    if pictures and not window:
        window = Window(offscreen=True)
    try:
        yield DemoDisplay(window, pictures)
    finally:
        if window:
            window.close()
