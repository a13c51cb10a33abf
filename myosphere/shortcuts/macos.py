"""Shortcuts on macOS, which are small AppleScript applications, since a shell script cannot receive dropped files."""

import plistlib
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from myosphere.shortcuts.icon import save_icon
from myosphere.shortcuts.shortcut import Shortcut, on_desktop

# The script waits for Python to end, so that macOS asks about Bluetooth in this application's name.
_SOURCE = """on run
    do shell script "{command}" & " >/dev/null 2>&1 || true"
end run

on open dropped
    do shell script "{command} " & quoted form of POSIX path of item 1 of dropped & " >/dev/null 2>&1 || true"
end open
"""


def places(shortcut: Shortcut) -> list[Path]:
    return [Path.home() / "Applications" / f"{shortcut.name}.app", *on_desktop(f"{shortcut.name}.app")]


def make(shortcut: Shortcut) -> None:
    application, *links = places(shortcut)
    application.parent.mkdir(exist_ok=True)
    command = shlex.join([sys.executable, "-P", str(shortcut.script)]).replace("\\", "\\\\").replace('"', '\\"')
    _run("osacompile", "-o", application, "-e", _SOURCE.format(command=command))
    shutil.copyfile(save_icon(shortcut, "icns"), application / "Contents/Resources/myosphere.icns")
    _edit_info_plist(application / "Contents/Info.plist", shortcut)
    _run("codesign", "--force", "--sign", "-", application)  # Our edits broke its first signature.
    for link in links:
        link.symlink_to(application)


def unregister() -> None:
    """Do nothing, since macOS forgets an application that has been deleted."""


def _edit_info_plist(file: Path, shortcut: Shortcut) -> None:
    facts = plistlib.loads(file.read_bytes())
    facts.pop("CFBundleIconName", None)  # This key would override our icon.
    plans = {"CFBundleTypeName": "Myosphere plan", "CFBundleTypeExtensions": ["myoplan"], "CFBundleTypeRole": "Viewer"}
    facts |= {
        "CFBundleIdentifier": f"org.myosphere.{shortcut.id}",
        "CFBundleIconFile": "myosphere",
        "CFBundleDocumentTypes": [plans] if shortcut.takes_plans else [],
        "LSUIElement": True,  # Python's window has its own place in the Dock.
        # Without this text, macOS ends a program as soon as it uses Bluetooth.
        "NSBluetoothAlwaysUsageDescription": "Myosphere reads your armband through Bluetooth.",
    }
    file.write_bytes(plistlib.dumps(facts))


def _run(*command: str | Path) -> None:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode:
        raise OSError(f"{command[0]}: {done.stderr.strip()}")
