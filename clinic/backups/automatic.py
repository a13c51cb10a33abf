"""Backups that nobody has to think of."""

import logging
import sqlite3
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from clinic.backups.backup import size_of
from clinic.backups.manager import Backups
from clinic.log.clock import Clock, system_clock
from clinic.log.faults import StorageError
from clinic.log.inspection import SMALL_LOG_BYTES
from clinic.store import Store
from myosphere_core.errors import UserError

_LOOK_EVERY_S = 600.0

_log = logging.getLogger(__name__)


class BackedUpStore(Store):
    """Makes each day's backup in a thread. A small log that was written to is backed up again on closing."""

    def __init__(self, folder: Path, *, clock: Clock = system_clock) -> None:
        super().__init__(folder, clock=clock)
        self._backups = Backups(folder, clock)
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="backups", daemon=True)
        self._thread.start()

    def close(self, *, back_up: bool = True) -> None:
        if self._stopping.is_set():
            return
        try:
            self._stopping.set()
            self._thread.join()
            if back_up and size_of(self.database.path) <= SMALL_LOG_BYTES:
                self._keep_up(again=self.database.was_written)
        finally:
            super().close()

    def _watch(self) -> None:
        while True:
            try:
                self._keep_up(again=False, cancelled=self._stopping.is_set)
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_INTERRUPT:
                    raise
            if self._stopping.wait(_LOOK_EVERY_S):
                return

    def _keep_up(self, *, again: bool, cancelled: Callable[[], bool] = lambda: False) -> None:
        try:
            with self.database.reading() as connection:
                deleted = {id_hash for [id_hash] in connection.execute("SELECT id_hash FROM deleted_patients")}
            # A deletion may have been cut short.
            if any(each.label and deleted & set(each.label.rounds) for each in self._backups.all()):
                with suppress(UserError):
                    self._backups.forget(deleted, wait=False)
            last = self._backups.last_label()
            if self.patients() and (again or not last or last.made.date() != self.clock().date()):
                self._backups.make("automatic", cancelled)
        except UserError as error:
            self._backups.note_failure(error)
            cause = error.cause if isinstance(error, StorageError) else None
            if cause == "damaged":
                self.database.suspect()
            if cause != "busy":  # Another copy is making one.
                _log.warning("No backup was made. %s", error)
