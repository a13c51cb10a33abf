"""Going back to a backup. What was there is set aside first, so a restore that is cut short can simply be repeated."""

import shutil
from contextlib import ExitStack, closing
from pathlib import Path

from clinic.backups.backup import Backup, belongings, copy_log, copy_whole
from clinic.backups.manager import Backups
from clinic.log.database import Database
from clinic.log.faults import StorageError, explaining_faults
from clinic.log.folder import (
    BACKUPS,
    IN_USE,
    JOURNALS,
    LOG_FILE,
    PATIENTS,
    lock,
    make_private,
    make_private_file,
    require_log,
)
from clinic.log.inspection import connect, inspect
from clinic.store import Store
from myosphere_core.errors import UserError
from myosphere_core.locks import HeldLock


def restore(backups: Backups, backup: Backup) -> Backup:
    """Gives what was set aside. Data from a newer Myosphere is refused, on either side."""
    is_sound = _is_sound(backups.data_folder)
    with backups.working() as draft:
        backup.check()
        for path in (backup.folder / LOG_FILE, *belongings(backup.folder)):
            copy_whole(draft, path)
        aside = _swap(backups, draft, belongings(backups.data_folder), is_sound)
    Store(backups.data_folder).close()  # which takes in the session that was being played
    return aside


def start_anew(backups: Backups) -> Backup:
    """An empty log. Own levels and this computer's settings stay. Gives what was set aside."""
    _require_data(backups.data_folder)
    is_sound = _is_sound(backups.data_folder)
    with backups.working() as draft:
        make_private_file(draft / LOG_FILE)
        Database(draft / LOG_FILE).close()
        return _swap(backups, draft, list(backups.data_folder.glob(PATIENTS)), is_sound)


def _require_data(folder: Path) -> None:
    with explaining_faults(folder):
        names = [path.name for path in folder.iterdir()] if folder.exists() else []
    if not any(name.startswith(LOG_FILE) or name in (PATIENTS, BACKUPS) for name in names):
        raise UserError(f"There is no log in {folder} to set aside. Open the game, which starts an empty one.")


def _is_sound(folder: Path) -> bool:
    try:
        require_log(folder)
        return inspect(folder / LOG_FILE, every_page=True) > 0
    except StorageError as error:
        if error.cause != "damaged":
            raise
        return False


def _swap(backups: Backups, new: Path, old: list[Path], is_sound: bool) -> Backup:
    folder, log = backups.data_folder, backups.data_folder / LOG_FILE
    make_private(draft := backups.folder / ".draft-aside")
    copy_whole(draft, folder / JOURNALS)
    with ExitStack() as stack:
        if is_sound:
            aside = backups.shelve(draft, copy_log(log, draft, backups.next_label("before a restore")))
        else:
            stack.enter_context(closing(_sole_use(folder)))
            aside = backups.shelve(draft, backups.next_label("damaged"))
            old = [*sorted(folder.glob(f"{LOG_FILE}*")), *old]
        _settle_deletions(new / LOG_FILE, backups)
        for path in old:
            shutil.move(path, aside.folder / path.name)
        for path in belongings(new):
            shutil.move(path, folder / path.name)
        if is_sound:  # Through SQLite, since the game may have the log open.
            with closing(connect(new / LOG_FILE, "rw")) as source, closing(connect(log, "rw")) as target:
                # The count of writes never goes back, or the restore itself would pass for stale.
                [writes] = target.execute("SELECT writes FROM this_log").fetchone()
                source.execute("UPDATE this_log SET writes = ?", (writes + 1,))
                source.backup(target)
        else:
            shutil.move(new / LOG_FILE, log)
    return aside


def _settle_deletions(log: Path, backups: Backups) -> None:
    """A deleted patient stays deleted, or the shared folder would bring them back.

    Deleting clears every backup, so whoever is in one was imported again, and must not be erased a second time.
    """
    shelf = backups.all()
    deleted = {(each,) for backup in shelf for each in backup.look_up("SELECT id_hash FROM deleted_patients")}
    present = {(patient,) for backup in shelf if backup.label for patient in backup.label.rounds}
    with closing(connect(log, "rw")) as connection, connection:
        connection.execute("BEGIN")
        connection.executemany("INSERT OR IGNORE INTO deleted_patients VALUES (?)", deleted)
        connection.executemany("DELETE FROM deleted_patients WHERE id_hash = ?", present)


def _sole_use(folder: Path) -> HeldLock:
    try:
        return lock(folder / IN_USE, alone=True, timeout_s=1)
    except StorageError as error:
        if error.cause != "busy":
            raise
        message = "Myosphere is open in another window. Close the game and any other window of it, then try again."
        raise StorageError(folder, "busy", message) from None
