"""The store that the game and the therapist's pages use, which makes its own backups."""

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

_CHECK_EVERY_S = 600.0
"""The thread checks this often whether today's backup is still to be made."""

_log = logging.getLogger(__name__)


class BackedUpStore(Store):
    """A store that makes each day's backup in a thread. A small log that has changed is backed up again on closing."""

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
                self._back_up_if_due(again=self.database.was_written)
        finally:
            super().close()

    def _watch(self) -> None:
        while True:
            try:
                self._back_up_if_due(again=False, cancelled=self._stopping.is_set)
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_INTERRUPT:
                    raise
            if self._stopping.wait(_CHECK_EVERY_S):
                return

    def _back_up_if_due(self, *, again: bool, cancelled: Callable[[], bool] = lambda: False) -> None:
        """Make a backup if today has none, or in any case with `again`. A failure is recorded and not raised."""
        try:
            with self.database.reading() as connection:
                deleted = {id_hash for [id_hash] in connection.execute("SELECT id_hash FROM deleted_patients")}
            # A deletion may have been cut short before it reached the backups, so it is finished here.
            if any(each.label and deleted & set(each.label.rounds) for each in self._backups.all()):
                with suppress(UserError):
                    self._backups.erase_patients(deleted, wait=False)
            last = self._backups.last_label()
            if self.patients() and (again or not last or last.made.date() != self.clock().date()):
                self._backups.make("automatic", cancelled)
        except UserError as error:
            self._backups.note_failure(error)
            cause = error.cause if isinstance(error, StorageError) else None
            if cause == "damaged":
                self.database.suspect()
            if cause != "busy":  # A busy lock means that another process is making a backup.
                _log.warning("No backup was made. %s", error)
