"""Where the demo is seen: a window in real time, pictures only, or nowhere."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from game.ui.window import NoDisplayError, Window


class Stage:
    def __init__(self, window: Window | None = None, pictures: Path | None = None) -> None:
        self.window = window
        self._pictures = pictures
        self._taken: set[str] = set()
        self._due = time.monotonic()

    def frame(self, dt: float) -> None:
        """Move the screens on by `dt`. A real window shows them in real time, skipping pictures when behind."""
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
        """Each name is taken once."""
        if self.window and self._pictures and name not in self._taken:
            self._taken.add(name)
            self.window.screenshot(self._pictures / f"{len(self._taken):02}-{name}.png")


@contextmanager
def open_stage(headless: bool, pictures: Path | None) -> Iterator[Stage]:
    window = None
    if not headless:
        try:
            window = Window()
        except NoDisplayError:
            typer.echo("There is no display, so the demo plays off screen.", err=True)
    if pictures and not window:
        window = Window(offscreen=True)
    try:
        yield Stage(window, pictures)
    finally:
        if window:
            window.close()
