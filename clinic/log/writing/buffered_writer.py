"""Writing a session's entries to the log without making the game wait for another program."""

import threading

from clinic.log.database import Database
from clinic.log.faults import StorageError, UnknownPatientError
from clinic.log.writing.entries import DURABLE_ENTRIES, Entry, apply
from clinic.log.writing.journal import Journal
from myosphere_core.errors import UserError

_RETRY_S = 0.2
"""Entries that the log has refused are offered to it again after this many seconds."""
_FAULTS = {
    "damaged": "The saved games are damaged. Close the game and open it again.",
    "full": "The disk is full. Ask someone to free some space.",
}


class BufferedWriter:
    """Writes each entry to the journal and then to the log. A thread retries what the log cannot take now."""

    def __init__(self, database: Database, patient_id: str, session_id: str) -> None:
        self._database, self._patient_id = database, patient_id
        self._journal = Journal(database.path.parent, patient_id, session_id)
        self._waiting: list[Entry] = []
        self._adding, self._delivering = threading.RLock(), threading.Lock()
        self._closing = threading.Event()
        self._retrier: threading.Thread | None = None
        self._log_fault: StorageError | None = None
        self._journal_fault: StorageError | None = None
        self._in_memory_only = self._patient_is_gone = False
        self.is_done = False

    @property
    def fault(self) -> UserError | None:
        """The reason why play must stop, worded for a patient, or None. A log that is only busy is no reason."""
        if self._patient_is_gone:
            return UnknownPatientError()
        for fault in (self._log_fault, self._journal_fault):
            if fault and fault.cause != "busy":
                words = _FAULTS.get(fault.cause, "The game cannot save. Ask someone to check this computer's disk.")
                kept = "Leave the game open, or this round is lost." if self._in_memory_only else "Your play is kept."
                return StorageError(fault.path, fault.cause, f"{words} {kept}")
        return None

    def write(self, entry: Entry) -> None:
        with self._adding:
            self._waiting.append(entry)
            try:
                self._journal.add(entry)
            except StorageError as fault:
                self._journal_fault, self._in_memory_only = fault, True
            else:
                self._make_room()
            if self._retrier or not self._deliver():
                if entry[0] in DURABLE_ENTRIES:
                    self._journal.force_to_disk()
                if not self._retrier:
                    self._retrier = threading.Thread(target=self._retry, name="log", daemon=True)
                    self._retrier.start()

    def require_room(self) -> None:
        """Raise the `fault` unless a whole round can be kept. This is called before each round."""
        with self._adding:
            self._make_room()
        if self.fault:
            self._deliver()
        if fault := self.fault:
            raise fault

    def close(self) -> None:
        """Try the log once more. What it does not take stays in the journal until the next start."""
        self._closing.set()
        if retrier := self._retrier:
            retrier.join()
        self._deliver()
        self._journal.close()

    def _make_room(self) -> None:
        try:
            self._journal.make_room()
            self._journal_fault = None
        except StorageError as fault:
            self._journal_fault = fault

    def _retry(self) -> None:
        while not self._closing.wait(_RETRY_S):
            self._deliver()
            with self._adding:
                if not self._waiting:
                    self._retrier = None
                    return

    def _deliver(self) -> bool:
        """Write the waiting entries to the log in one transaction, and return whether that succeeded."""
        with self._delivering:
            if not (entries := self._waiting[:]):
                return True
            if self._log_fault and self._log_fault.cause == "damaged":  # More writes would make the damage worse.
                return False
            names, database = {name for name, _ in entries}, self._database
            writing = database.writing if names.isdisjoint(DURABLE_ENTRIES) else database.writing_to_disk
            try:
                with database.without_waiting(), writing() as connection:
                    for entry in entries:
                        apply(connection, entry)
                    found = connection.execute("SELECT 1 FROM patients WHERE id = ?", (self._patient_id,)).fetchone()
            except StorageError as fault:
                self._log_fault = fault
                return False
            del self._waiting[: len(entries)]
            self._log_fault, self._in_memory_only, self._patient_is_gone = None, False, not found
            if "end" in names or not found:
                self._journal.remove()
                self.is_done = True
            return True
