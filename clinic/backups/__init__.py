"""Rolling copies of the data folder, and the way back to one."""

from clinic.backups.automatic import BackedUpStore
from clinic.backups.backup import Backup
from clinic.backups.restoring import restore, start_anew
from clinic.backups.shelf import Backups

__all__ = ["BackedUpStore", "Backup", "Backups", "restore", "start_anew"]
