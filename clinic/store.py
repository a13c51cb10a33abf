"""`Store`, the public way into a data folder.

Most of its methods are in `base_store.py`, which backups and hand-over build on. This module lies above all three, and
adds the one operation that needs them all: deleting a patient.
"""

import shutil
from contextlib import ExitStack, suppress

from clinic.base_store import BaseStore, erase_rows
from clinic.log.faults import StorageError
from clinic.log.folder import DEMO, STALE_FILES
from clinic.log.records import Patient, id_hash
from clinic.log.writing.journal import journals_in
from myosphere_core.errors import UserError


class Store(BaseStore):
    """Everything that one computer keeps about its patients: their records, log, plans and notes.

    `folder` is the data folder, which is created if it is missing. `clock` returns the present time with its zone.
    Use the store in a `with` block, or call `close`.
    """

    def delete_patient(self, patient: Patient) -> None:
        """Erase the patient from the log, the data folder, the backups and the shared folder."""
        # These are imported here only to keep start-up fast: most programs that open a store delete nobody.
        # Neither imports this module, which import-linter checks.
        from clinic.backups.manager import Backups
        from clinic.handover.shared_folder import SharedFolder

        folder = self.patient_folder(patient)
        try:
            shutil.rmtree(folder)
        except OSError as error:
            raise UserError(f"{folder} cannot be deleted ({error.strerror}). Close the game and try again.") from None
        with self.database.writing_to_disk() as connection:
            erase_rows(connection, patient.id)
        # The demo may have run under this patient's name. Its files do not say whose they are, so all are removed.
        demo_files = [path for name in ("report.html", "[0-9][0-9]*-*.png") for path in (self.folder / DEMO).glob(name)]
        for path in (*journals_in(self.folder, patient.id), *self.folder.glob(STALE_FILES), *demo_files):
            with suppress(OSError):  # On Windows, a running game removes its own journal.
                path.unlink()
        with ExitStack() as steps:  # Each of these three steps runs even if another one fails.
            steps.callback(Backups(self.folder).erase_patients, {id_hash(patient.id)})
            steps.callback(self._erase_remains)
            SharedFolder(self).remove_files(patient)

    def _erase_remains(self) -> None:
        """Rewrite the log, so that no old copy of the deleted rows stays in the file."""
        try:
            self.database.erase_remains()
        except StorageError as error:
            raise UserError(f"The patient is deleted, but traces stay until the next deletion: {error}") from error
