"""What the pages share: the open store, the backups, and helpers for reading a request."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import abort, current_app, request

from clinic.backed_up_store import BackedUpStore
from clinic.backups.backup import Backup
from clinic.backups.manager import Backups
from clinic.backups.restoring import restore, start_anew
from clinic.log.clock import system_clock
from clinic.log.records import Patient
from clinic.progress.history import QUARTER_WEEKS
from clinic.store import Store

Levels = Callable[[], dict[str, str]]
"""A function that returns each level's title by its id. The clinic cannot import the game, so it is given this."""


class PageContext:
    """The data folder behind the pages.

    The log is opened when it is first needed, so that the pages come up even if it is damaged.
    """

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

    def restore_or_start_anew(self, backup: Backup | None) -> Backup:
        """Restore `backup` or, with None, start an empty log. Return the backup that holds what was set aside."""
        with self._lock:
            self.close(back_up=False)  # A new backup could push out the chosen one.
            return restore(self.backups, backup) if backup else start_anew(self.backups)


def current() -> PageContext:
    """Return the context of the app that is answering this request."""
    context: PageContext = current_app.extensions["myosphere"]
    return context


PERIODS = {QUARTER_WEEKS: "3 months", 2 * QUARTER_WEEKS: "6 months", 4 * QUARTER_WEEKS: "1 year"}
"""The periods that a patient's page can show, by their number of weeks."""


def patient_or_404(id: str) -> Patient:
    found = next((patient for patient in current().store.patients() if patient.id == id), None)
    return found or abort(404, "This patient is not in the log. Choose a patient from the caseload.")


def chosen_weeks() -> int:
    weeks = request.args.get("weeks", QUARTER_WEEKS, type=int)
    return weeks if weeks in PERIODS else QUARTER_WEEKS


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yield a temporary folder. It lies in the private data folder, since patients' data passes through it."""
    with TemporaryDirectory(dir=current().store.folder, prefix="passing-") as folder:
        yield Path(folder)
