"""The backups of one data folder: listing them, adding one, and erasing a patient from all of them."""

import re
import shutil
import tempfile
from collections.abc import Callable, Iterator, Set
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from clinic.backups.backup import Backup, BackupKind, BackupLabel, copy_into, copy_log, paths_besides_log, size_of
from clinic.backups.rotation import outdated
from clinic.base_store import erase_rows
from clinic.log.clock import Clock, system_clock
from clinic.log.faults import StorageError, explaining_faults
from clinic.log.folder import BACKUPS, LOG_FILE, PATIENTS, lock, make_private, make_private_file
from clinic.log.inspection import connect, inspect
from clinic.log.records import id_hash
from clinic.log.writing.journal import journals_in
from myosphere_core.errors import UserError

_NAME = re.compile(r"[0-9]{1,9}-.*")
_SPARE_BYTES = 16 * 2**20
"""A backup must leave this much of the disk free, so that play can still be logged."""
_LOCK_TIMEOUT_S = 600.0
"""A process waits this long for another to finish with the backups. A large backup takes minutes."""
_FAILED = "The last backup failed."


class Backups:
    """The backups of one data folder. The log need not be open, or even readable."""

    def __init__(self, data_folder: Path, clock: Clock = system_clock) -> None:
        self.data_folder, self.folder, self.clock = data_folder, data_folder / BACKUPS, clock
        # This file lies outside the backups' folder, because that folder may be what is at fault.
        self._fault_file = data_folder / "backup-trouble.txt"

    def all(self) -> list[Backup]:
        """List the backups, newest first. They are ordered by number, so a wrong clock does not matter."""
        with explaining_faults(self.folder):  # A folder that cannot be listed must not pass for an empty one.
            paths = list(self.folder.iterdir()) if self.folder.is_dir() else []
            found = [Backup.read(path) for path in paths if _NAME.fullmatch(path.name) and path.is_dir()]
        return sorted(found, key=lambda backup: backup.number, reverse=True)

    def numbered(self, number: int) -> Backup:
        for backup in self.all():
            if backup.number == number:
                return backup
        raise UserError(f"There is no backup {number}. Choose one from the list.")

    def newest_sound(self) -> Backup | None:
        """Return the newest backup that can be restored.

        What a restore set aside is tried last, since someone chose to leave that state.
        """
        for backup in sorted(self.all(), key=lambda each: bool(each.label and each.label.kind == "before a restore")):
            with suppress(StorageError):
                backup.check()
                return backup
        return None

    def make(self, kind: BackupKind = "by hand", cancelled: Callable[[], bool] = lambda: False) -> Backup:
        """Make a backup, and remove outdated ones only once it is whole. A damaged log is refused."""
        try:
            return self._make(kind, cancelled)
        except UserError as error:
            self.note_failure(error)
            raise

    def note_failure(self, error: UserError) -> None:
        """Record why a backup failed, unless the cause needs no message here.

        A busy lock means that another process is making a backup. A damaged or newer log is reported when it is opened.
        """
        if not (isinstance(error, StorageError) and error.cause in ("busy", "damaged", "newer")):
            self._record_fault(f"{_FAILED} {error}")

    def last_fault(self) -> str | None:
        """Return what went wrong with the last backup, whichever program tried it, and the remedy."""
        try:
            text = self._fault_file.read_text("utf-8", "replace")
        except OSError:
            return None
        # An empty file means that there was no room to write the message.
        return text or f"{_FAILED} The disk may be full. Free some space."

    def highest_plan_number(self, patient_id: str) -> int:
        """Return the patient's highest plan number in any backup, or 0.

        A restore takes plans out of the log, but the patient still has them, so a new plan needs a higher number.
        """
        query = """SELECT number FROM plans JOIN patients ON patient_key = key
            WHERE patients.id = ? AND number < 100000"""  # A damaged log may hold anything.
        try:
            numbers = [number for backup in self.all() for number in backup.look_up(query, patient_id)]
        except StorageError:
            return 0
        return max((number for number in numbers if isinstance(number, int)), default=0)

    def _make(self, kind: BackupKind, cancelled: Callable[[], bool]) -> Backup:
        log = self.data_folder / LOG_FILE
        if not (log.exists() and inspect(log, every_page=False)):
            raise StorageError(log, "damaged")
        with self.locked_draft(wait=kind != "automatic") as draft:
            others = paths_besides_log(self.data_folder)
            if shutil.disk_usage(self.folder).free < sum(map(size_of, (log, *others))) + _SPARE_BYTES:
                raise StorageError(self.folder, "full")
            label = copy_log(log, draft, self.next_label(kind), cancelled)
            unreadable = [each for path in others for each in copy_into(draft, path)]
            for path in unreadable:
                self._carry_over(path.relative_to(self.data_folder), draft)
            made = self.add_draft(draft, label)
            self._record_fault(_left_out(unreadable) if unreadable else None)
            for backup in outdated(self.all()):
                with suppress(OSError):  # Windows refuses while it is open somewhere. The next backup tries again.
                    # It is first renamed to a draft, so that no half-deleted backup is ever listed.
                    backup.folder.rename(self.folder / f".draft-{backup.folder.name}")
        return made

    def erase_patients(self, id_hashes: Set[str], *, wait: bool = True) -> None:
        """Erase deleted patients from every backup. One that cannot be changed is named in a UserError."""
        if any(id_hash(word) in id_hashes for word in re.findall(r"[0-9a-f-]{36}", self.last_fault() or "")):
            self._record_fault(None)  # The recorded fault named a deleted patient's files.
        if not self.folder.exists():
            return
        left = []
        with self.locked_draft(wait=wait):
            for backup in self.all():
                try:
                    _erase(backup, id_hashes)
                except UserError:
                    left.append(backup.folder.name)
        if left:
            raise UserError(
                f"The patient is deleted, but may still be in {', '.join(left)}, which cannot be read. "
                f"Delete that from {self.folder} once nobody needs it."
            )

    @contextmanager
    def locked_draft(self, *, wait: bool = True) -> Iterator[Path]:
        """Lock the backups against other processes, and yield an empty folder in which to build one."""
        make_private(self.folder)
        exclusive = lock(self.folder / "working.lock", alone=True, timeout_s=_LOCK_TIMEOUT_S if wait else 0)
        with closing(exclusive), explaining_faults(self.folder):
            self._remove_drafts()
            try:
                yield Path(tempfile.mkdtemp(dir=self.folder, prefix=".draft-"))
            finally:
                self._remove_drafts()

    def next_label(self, kind: BackupKind) -> BackupLabel:
        now, last = self.clock(), self.last_label()
        return BackupLabel(kind=kind, made=now, day=last.day + (last.made.date() != now.date()) if last else 0)

    def last_label(self) -> BackupLabel | None:
        return next((backup.label for backup in self.all() if backup.label), None)

    def add_draft(self, draft: Path, label: BackupLabel) -> Backup:
        """Turn a finished draft into a backup, by labelling it and giving it the next number."""
        label.save(draft)
        number = max((backup.number for backup in self.all()), default=0) + 1
        return Backup(draft.rename(self.folder / f"{number:04}-{label.made:%Y-%m-%d}"), label)

    def _carry_over(self, place: Path, draft: Path) -> None:
        """Copy an unreadable file from the newest backup that has it, or rotation would remove its last good copy."""
        for backup in self.all():
            with suppress(OSError):
                if (backup.folder / place).exists() and not copy_into(draft / place.parent, backup.folder / place):
                    return

    def _record_fault(self, fault: str | None) -> None:
        """Record a fault, or clear it with None.

        The file is written in place, because on a full disk even an empty file still shows that the backup failed.
        """
        with suppress(OSError):
            if fault:
                make_private_file(self._fault_file)
                self._fault_file.write_text(fault, "utf-8", "replace")
            else:
                self._fault_file.unlink(missing_ok=True)

    def _remove_drafts(self) -> None:
        for draft in self.folder.glob(".draft-*"):
            shutil.rmtree(draft, ignore_errors=True)


def _left_out(unreadable: list[Path]) -> str:
    more = f" and {len(unreadable) - 1} more" if unreadable[1:] else ""
    return (
        f"The log is backed up, but {unreadable[0]}{more} could not be read. "
        "Allow yourself to read that, or move it out of the data folder."
    )


def _erase(backup: Backup, id_hashes: Set[str]) -> None:
    """Erase the patients with these id hashes from one backup's files, log and label."""
    label, log = backup.label, backup.folder / LOG_FILE
    if label is None:
        raise StorageError(backup.folder, "damaged")
    with explaining_faults(log):
        for path in (*backup.folder.glob(f"{PATIENTS}/*"), *journals_in(backup.folder)):
            if id_hash(path.name.partition(".")[0]) in id_hashes:
                shutil.rmtree(path) if path.is_dir() else path.unlink()
        if label.kind == "damaged" and any(map(size_of, backup.folder.glob(f"{LOG_FILE}*"))):
            raise StorageError(log, "damaged")
        if id_hashes.isdisjoint(label.rounds):
            return
        with closing(connect(log, "rw")) as connection:
            # Reading rolls back what a kill left half done.
            connection.execute("SELECT * FROM sqlite_master").fetchall()
            inspect(log, every_page=False)
            connection.execute("PRAGMA foreign_keys = ON")
            with connection:
                connection.execute("BEGIN")
                for [id] in connection.execute("SELECT id FROM patients").fetchall():
                    if id_hash(id) in id_hashes:
                        erase_rows(connection, id)
            connection.execute("VACUUM")
    rounds = {patient: count for patient, count in label.rounds.items() if patient not in id_hashes}
    label.model_copy(update={"rounds": rounds}).save(backup.folder)
