"""Shortcuts on Linux, which are desktop entries as freedesktop.org specifies them."""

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
    # The command runs through sh, because GNOME looks the program up before it has undone the escaping of %.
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
        # Without this mark, GNOME asks for permission before the first start.
        _run_if_possible("gio", "set", place, "metadata::trusted", "true")
    if shortcut.takes_plans:
        _refresh_file_types()


def unregister() -> None:
    if _types_file().exists():
        _types_file().unlink()
        _refresh_file_types()


def _quoted(word: str) -> str:
    """Quote one word for the `Exec` line of a desktop entry."""
    return '"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("%", "%%") + '"'


def _types_file() -> Path:
    return platformdirs.user_data_path() / "mime/packages/myosphere.xml"


def _refresh_file_types() -> None:
    """Have the desktop read its file types again. It opens a plan file with the game only once it knows the type."""
    _run_if_possible("update-mime-database", _types_file().parents[1])
    _run_if_possible("update-desktop-database", platformdirs.user_data_path() / "applications")


def _run_if_possible(*command: str | Path) -> None:
    with suppress(OSError, subprocess.TimeoutExpired):
        subprocess.run(command, capture_output=True, timeout=20, check=False)
