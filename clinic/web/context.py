"""What every page can reach."""

import threading
from collections.abc import Callable
from pathlib import Path

from flask import current_app

from clinic.backups.automatic import BackedUpStore
from clinic.backups.backup import Backup
from clinic.backups.manager import Backups
from clinic.backups.restoring import restore, start_anew
from clinic.log.clock import system_clock
from clinic.store import Store

Levels = Callable[[], dict[str, str]]
"""Gives each level's title by its id. The clinic does not know the game, so it is told."""


class Context:
    """The log is opened when it is first needed, so that the pages come up even if it is damaged."""

    def __init__(self, folder: Path, levels: Levels, *, sample: bool = False, store: Store | None = None) -> None:
        self.folder, self.levels, self.sample = folder, levels, sample
        self.backups = Backups(folder, store.clock if store else system_clock)
        self._store = store
        self._lock = threading.RLock()

    @property
    def store(self) -> Store:
        return self.open()

    def open(self) -> Store:
        with self._lock:
            if self._store is None:
                self._store = (Store if self.sample else BackedUpStore)(self.folder, clock=self.backups.clock)
            return self._store

    def close(self, *, back_up: bool = True) -> None:
        with self._lock:
            store, self._store = self._store, None
            if isinstance(store, BackedUpStore):
                store.close(back_up=back_up)
            elif store:
                store.close()

    def go_back(self, backup: Backup | None) -> Backup:
        """To a backup, or with None to an empty log. Gives what was set aside."""
        with self._lock:
            self.close(back_up=False)  # A new backup could push out the chosen one.
            return restore(self.backups, backup) if backup else start_anew(self.backups)


def current() -> Context:
    context: Context = current_app.extensions["myosphere"]
    return context
