"""Opens the data folder when the game starts, and shows what the patient can do if that fails."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from clinic import Store
from clinic.backed_up_store import BackedUpStore
from clinic.backups.backup import Backup
from clinic.backups.manager import Backups
from clinic.backups.restoring import restore, start_anew
from clinic.log.faults import StorageCause, StorageError
from game.screens.message import MessageScreen, WaitScreen
from game.ui import theme
from game.ui.screen import Choice
from game.ui.widgets import Label
from game.ui.window import Window
from myosphere_core.errors import UserError

_FAULT_WORDS: dict[StorageCause, tuple[str, str]] = {
    "full": ("The disk is full", "Your games are safe.\nAsk someone to free some space."),
    "read_only": ("The game cannot save", "It may not write to its folder.\nAsk someone to allow that."),
    "newer": ("Myosphere needs an update", "Your games are from a newer version.\nAsk someone to update it."),
    "busy": ("Myosphere is open elsewhere", "Close its other windows.\nThen try again."),
    "unreachable": ("The game cannot save", "Its folder cannot be reached.\nAsk someone to check the disk."),
}


def run_with_recovery(window: Window, folder: Path, play: Callable[[Store], object]) -> None:
    """Open the store and call `play` with it. If damage shows during play, offer recovery and play again."""
    damage = None
    while store := open_or_recover(window, folder, damage):
        try:
            with store:
                play(store)
            return
        except StorageError as error:
            if error.cause != "damaged" or not window.running:
                raise
            damage = error


def open_or_recover(window: Window, folder: Path, fault: UserError | None = None) -> Store | None:
    """Return the open store, which backs itself up.

    If it will not open, or `fault` is given, this shows the recovery screens until it opens. It returns None if the
    patient closes the window instead.
    """
    if fault is None:
        try:
            return BackedUpStore(folder)
        except UserError as error:
            fault = error
    (recovery := _Recovery(window, folder)).show_error(fault)
    try:
        window.run()
    finally:
        window.show(None)
    window.running = recovery.store is not None
    return recovery.store


def day_words(day: date, today: date) -> str:
    """Name a day as a person would: "today", "yesterday", a weekday or a date."""
    ago = (today - day).days
    if 0 <= ago < 7:
        return {0: "today", 1: "yesterday"}.get(ago, f"{day:%A}")
    return f"{day.day} {day:%B}" + f" {day.year}" * (day.year != today.year)


class _Recovery:
    """The screens that offer to try again, to restore a backup or to start anew. `store` is set once it opens."""

    def __init__(self, window: Window, folder: Path) -> None:
        self.store: Store | None = None
        self._window, self._folder, self._backups = window, folder, Backups(folder)
        self._close: Choice = ("✕", "Close", window.quit)

    def show_error(self, error: UserError) -> None:
        cause = error.cause if isinstance(error, StorageError) else "unreachable"
        if cause == "damaged":
            self._window.show(WaitScreen(self._window, self._backups.newest_sound, self._offer, self.show_error))
        else:
            screen = self._tell(*_FAULT_WORDS[cause], ("↻", "Try again", self._open), self._close)
            Label(screen.root, f"For your helper: {error}", 0, -140, theme.SMALL, theme.SOFT_TEXT, width=1100, lines=2)

    def _offer(self, backup: Backup | None) -> None:
        title = "Your saved games are damaged"
        anew: Choice = ("✚", "Start anew", partial(self._confirm_anew, backup))
        if backup and backup.label:
            when = day_words(backup.label.made.date(), self._backups.clock().date())
            go_back: Choice = ("↻", "Use the copy", partial(self._open, partial(restore, self._backups, backup)))
            self._tell(title, f"It is not your fault.\nGo back to the copy from {when}?", go_back, anew, self._close)
        else:
            self._tell(title, "It is not your fault.\nThere is no copy, but you can start anew.", anew, self._close)

    def _confirm_anew(self, backup: Backup | None) -> None:
        message = "You will set up your name and moves again.\nThe old file is kept."
        yes: Choice = ("✚", "Start anew", partial(self._open, partial(start_anew, self._backups)))
        back: Choice = ("←", "Back", partial(self._offer, backup))
        self._tell("Start anew?", message, *((back, yes) if backup else (yes, back)))

    def _open(self, mend: Callable[[], object] = lambda: None) -> None:
        def work() -> Store:
            mend()
            return BackedUpStore(self._folder)

        self._window.show(WaitScreen(self._window, work, self._opened, self.show_error))

    def _opened(self, store: Store) -> None:
        self.store = store
        self._window.quit()

    def _tell(self, title: str, message: str, *choices: Choice) -> MessageScreen:
        self._window.show(screen := MessageScreen(self._window, title, message, *choices))
        return screen
