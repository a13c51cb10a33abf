"""Desktop entries, as freedesktop.org specifies them."""

import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import platformdirs

from myosphere.shortcuts.icon import save_icon
from myosphere.shortcuts.shortcut import Shortcut, on_desktop
from myosphere_core.files import write_atomically

_PLAN_TYPE = "application/x-myosphere-plan"
_TYPES = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_PLAN_TYPE}"><comment>Myosphere plan</comment><glob pattern="*.myoplan"/></mime-type>
</mime-info>
"""


def places(shortcut: Shortcut) -> list[Path]:
    menu = platformdirs.user_data_path() / "applications"
    return [menu / f"{shortcut.id}.desktop", *on_desktop(f"{shortcut.name}.desktop")]


def make(shortcut: Shortcut) -> None:
    # Through sh, because GNOME looks for the first word before it has undone the escaping of %.
    command = " ".join(map(_quoted, ['exec "$0" "$@"', sys.executable, "-P", str(shortcut.script)]))
    fields = {
        "Type": "Application",
        "Name": shortcut.name,
        "Comment": shortcut.comment,
        "Exec": f"sh -c {command}{' %f' * shortcut.takes_plans}",
        "Icon": str(save_icon(shortcut, "png")),
        "Terminal": "false",
        "Categories": "Game;" if shortcut.takes_plans else "Office;",
    }
    if shortcut.takes_plans:
        fields["MimeType"] = f"{_PLAN_TYPE};"
        write_atomically(_types_file(), _TYPES.encode())
    lines = [f"{key}={value}".replace("\\", "\\\\").replace("\n", "\\n") for key, value in fields.items()]
    for place in places(shortcut):
        write_atomically(place, "\n".join(["[Desktop Entry]", *lines, ""]).encode(errors="surrogateescape"))
        place.chmod(0o755)
    for place in places(shortcut)[1:]:
        _try("gio", "set", place, "metadata::trusted", "true")  # Or GNOME asks before the first start.
    if shortcut.takes_plans:
        _announce()


def forget() -> None:
    if _types_file().exists():
        _types_file().unlink()
        _announce()


def _quoted(word: str) -> str:
    return '"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("%", "%%") + '"'


def _types_file() -> Path:
    return platformdirs.user_data_path() / "mime/packages/myosphere.xml"


def _announce() -> None:
    """A desktop lets a file be dropped, or opened by a double click, only once it knows the type."""
    _try("update-mime-database", _types_file().parents[1])
    _try("update-desktop-database", platformdirs.user_data_path() / "applications")


def _try(*command: str | Path) -> None:
    with suppress(OSError, subprocess.TimeoutExpired):
        subprocess.run(command, capture_output=True, timeout=20, check=False)
