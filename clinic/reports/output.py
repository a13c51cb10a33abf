"""Saving a report or an export where the user asked for it."""

from pathlib import Path

from clinic.log.folder import LOG_FILE
from clinic.store import Store
from myosphere_core.errors import UserError
from myosphere_core.files import write_atomically


def save(store: Store, out: Path, content: bytes) -> None:
    """Write `content` to `out`, unless that would replace the log or one of its side files."""
    target = out.resolve()
    if target.parent == store.folder.resolve() and target.name.lower().startswith(LOG_FILE):
        raise UserError(f"{out} belongs to the log itself and must not be replaced. Choose another file name.")
    write_atomically(out, content)
