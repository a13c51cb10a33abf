"""Gets a session's entries into the log without ever making the game wait."""

import threading

from clinic.log.database import Database
from clinic.log.faults import StorageError, UnknownPatientError
from clinic.log.writing.entries import MILESTONES, Entry, apply
from clinic.log.writing.journal import Journal
from myosphere_core.errors import UserError

_RETRY_S = 0.2
_FAULTS = {
    "damaged": "The saved games are damaged. Close the game and open it again.",
    "full": "The disk is full. Ask someone to free some space.",
}


class BufferedWriter:
    """Each entry goes to the journal, then to the log. What the log will not take now, a thread offers again."""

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
    def trouble(self) -> UserError | None:
        """Why play must stop, in a patient's words. A log that is only busy is no reason."""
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
                if entry[0] in MILESTONES:
                    self._journal.force_to_disk()
                if not self._retrier:
                    self._retrier = threading.Thread(target=self._retry, name="log", daemon=True)
                    self._retrier.start()

    def require_room(self) -> None:
        """Before a round: raises unless all of it can be kept."""
        with self._adding:
            self._make_room()
        if self.trouble:
            self._deliver()
        if trouble := self.trouble:
            raise trouble

    def close(self) -> None:
        """What the log has not taken by now stays in the journal, for the next start."""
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
        with self._delivering:
            if not (entries := self._waiting[:]):
                return True
            if self._log_fault and self._log_fault.cause == "damaged":  # Writing on would only make it worse.
                return False
            names, database = {name for name, _ in entries}, self._database
            writing = database.writing if names.isdisjoint(MILESTONES) else database.writing_to_disk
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
