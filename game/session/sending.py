"""Sends logs to the shared folder in the background, because a network folder can hang."""

import logging
import threading
import time

from clinic import Patient, Store
from clinic.handover.shared_folder import SharedFolder
from myosphere_core.errors import UserError

_CLOSING_S = 8.0  # The program's exit waits this long at most for logs that are still being sent.

_log = logging.getLogger(__name__)


class LogSender:
    """Sends one log at a time, so that a slow sending cannot replace the file of a later one."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._lock = threading.Lock()
        self._threads: list[threading.Thread] = []
        self._given_up = False

    def send(self, patient: Patient) -> None:
        """Send the log and wait for it. This can hang, so do not call it from the main thread."""
        with self._lock:
            SharedFolder(self._store).send_log(patient)

    def send_soon(self, patient: Patient) -> None:
        thread = threading.Thread(target=self._send_quietly, args=(patient,), name="sending", daemon=True)
        self._threads = [thread, *(other for other in self._threads if other.is_alive())]
        thread.start()

    def close(self) -> None:
        deadline = time.monotonic() + _CLOSING_S
        for thread in self._threads:
            thread.join(deadline - time.monotonic())
        self._given_up = True

    def _send_quietly(self, patient: Patient) -> None:
        """Send the log, and only warn if that fails. Nothing is lost, since the next file holds the whole log."""
        try:
            self.send(patient)
        except UserError as error:
            _log.warning("%s", error)
        except Exception:
            if not self._given_up:  # After `close`, an error only means that the store is closed.
                raise
