"""A folder that both computers see, through a network or a program that syncs it."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from clinic.handover import files
from clinic.handover.envelope import ENDINGS, HandoverKind, Header, read_header
from clinic.handover.finding import files_in
from clinic.handover.logs import LogImport, import_log, write_log_file
from clinic.handover.plans import PlanImport, import_plan_file, write_plan_file
from clinic.log.faults import StorageError
from clinic.log.records import Patient, id_hash
from clinic.store import Store
from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically
from myosphere_core.settings import read_settings
from myosphere_core.versions import Versioned

SETTINGS_FILE = "shared-folder.json"
_SETTINGS_VERSION = 1

Imported = TypeVar("Imported", LogImport, PlanImport)


class FolderAwayError(UserError):
    def __init__(self, folder: Path) -> None:
        super().__init__(f"The shared folder {folder} cannot be opened. Connect its drive, or choose another.")


class _Settings(Versioned):
    folder: str | None = None


class SharedFolder:
    """With no folder chosen, sending gives None and collecting gives nothing."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._settings = store.folder / SETTINGS_FILE

    @property
    def path(self) -> Path | None:
        """None also if the setting cannot be read, which sending and collecting report."""
        try:
            return self._chosen()
        except UserError:
            return None

    def choose(self, path: Path | None) -> None:
        if path is not None:
            path = path.expanduser().absolute()
            _listing(path, "log")
        try:
            self._chosen()
        except UserError:
            with suppress(OSError):
                self._settings.replace(self._settings.with_suffix(".unreadable"))
        settings = _Settings(version=_SETTINGS_VERSION, folder=None if path is None else str(path))
        write_atomically(self._settings, settings.model_dump_json(indent=2).encode())

    def send_log(self, patient: Patient) -> Path | None:
        """A missing folder is a UserError. Nothing is lost by it: the next file holds the whole log."""
        return self._send(patient, "log", write_log_file, self._import_log)

    def send_plan(self, patient: Patient) -> Path | None:
        return self._send(patient, "plan", write_plan_file, self._import_plan)

    def collect_logs(self) -> list[LogImport | UserError]:
        """One entry for each file not seen before. One that is refused is tried again next time."""
        deleted = self._column("SELECT id_hash FROM deleted_patients")
        return self._collect("log", self._import_log, lambda id: id_hash(id) not in deleted, lambda _: True)

    def collect_plans(self) -> list[PlanImport | UserError]:
        """Like `collect_logs`, for the patients of this computer only."""
        patients = self._store.patients()
        return self._collect(
            "plan",
            self._import_plan,
            lambda id: any(patient.id == id for patient in patients),
            lambda path: any(patient.short_id in path.name for patient in patients),
        )

    def remove_files(self, patient: Patient) -> None:
        """The patient's logs and plans, from whichever computer. A folder that is out of reach is left."""
        folder = self.path
        try:
            found = [(path, kind) for kind in ENDINGS for path in _listing(folder, kind)] if folder else []
        except UserError:
            return
        left = []
        for path, kind in found:
            try:
                theirs = read_header(path, kind).patient_id == patient.id
            except UserError:
                theirs = f"-{patient.short_id}-" in path.name
            try:
                if theirs:
                    path.unlink(missing_ok=True)
            except OSError:
                left.append(path.name)
        if left:
            raise UserError(f"The patient is deleted here, but {', '.join(left)} stayed in {folder}. Delete by hand.")

    def _send(
        self,
        patient: Patient,
        kind: HandoverKind,
        write: Callable[[Store, Patient, Path], Path],
        take_in: Callable[[Path], object],
    ) -> Path | None:
        if not (folder := self._chosen()):
            return None
        if kind == "plan":  # It goes where the patient's latest log came from, which may be a subfolder of their own.
            theirs = [path for path in _listing(folder, "log") if f"-{patient.short_id}-" in path.name]
            folder = max(theirs, key=_changed).parent if theirs else folder
        ending = files.name_ending(self._store, patient, kind)
        earlier = [path for path in _listing(folder, kind) if path.name.endswith(ending)]
        for path in earlier:
            # After a backup was put back, the file about to be replaced holds more than the log does.
            try:
                if not self._is_known(read_header(path, kind)):
                    take_in(path)
            except UserError as error:
                if isinstance(error, StorageError):  # The file is newer, or the log cannot take it now.
                    raise
        sent = write(self._store, patient, folder)
        with self._store.database.writing() as connection:
            files.remember(connection, read_header(sent, kind))
        with suppress(OSError):
            # Whoever may read the folder may read the file: the other side can be another account.
            sent.chmod(0o600 | folder.stat().st_mode & 0o044)
        for path in earlier:  # under a name that the patient no longer has
            with suppress(OSError):
                if not path.samefile(sent):
                    path.unlink()
        return sent

    def _collect(
        self,
        kind: HandoverKind,
        take_in: Callable[[Path], Imported | None],
        is_wanted: Callable[[str], bool],
        is_worth_a_message: Callable[[Path], bool],
    ) -> list[Imported | UserError]:
        try:
            paths = _listing(folder, kind) if (folder := self._chosen()) else []
        except UserError as error:
            return [error]
        results: list[Imported | UserError] = []
        for path in paths:
            header = None
            try:
                header = read_header(path, kind)
                if is_wanted(header.patient_id) and not self._is_known(header) and (imported := take_in(path)):
                    results.append(imported)
            except UserError as error:
                if header or is_worth_a_message(path):
                    results.append(error)
        return results

    def _import_log(self, path: Path) -> LogImport | None:
        return import_log(self._store, path, revive=False)

    def _import_plan(self, path: Path) -> PlanImport:
        return import_plan_file(self._store, path)

    def _is_known(self, header: Header) -> bool:
        return bool(self._column("SELECT checksum FROM known_files WHERE checksum = ?", header.checksum))

    def _column(self, query: str, *values: str) -> set[str]:
        with self._store.database.reading() as connection:
            return {value for [value] in connection.execute(query, values)}

    def _chosen(self) -> Path | None:
        if not self._settings.exists():
            return None
        try:
            settings = _Settings.model_validate(read_settings(self._settings))
        except ValidationError:
            raise UserError(f"{self._settings} is damaged. Choose the shared folder again.") from None
        if settings.version != _SETTINGS_VERSION:
            raise UserError(f"{self._settings} was written by a newer Myosphere. Update Myosphere.")
        return Path(folder) if (folder := settings.folder or "").strip() else None


def _changed(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0


def _listing(folder: Path, kind: HandoverKind) -> list[Path]:
    """With its subfolders, so that a clinic can give each patient one that the others cannot open."""
    try:
        found = files_in(folder, kind)
        for inner in sorted(folder.iterdir()):
            with suppress(OSError):
                found += files_in(inner, kind) if inner.is_dir() and not inner.is_symlink() else []
        return found
    except (OSError, ValueError):
        raise FolderAwayError(folder) from None
