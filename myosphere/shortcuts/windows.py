"""Shortcuts on Windows, which are links to pythonw, the Python that opens no console.

Windows itself writes the links, through its Unicode interface.
"""

import subprocess
import sys
from pathlib import Path

import platformdirs

from myosphere.shortcuts.icon import save_icon
from myosphere.shortcuts.shortcut import Shortcut, on_desktop


def places(shortcut: Shortcut) -> list[Path]:
    menu = platformdirs.user_data_path(roaming=True) / "Microsoft/Windows/Start Menu/Programs"
    return [menu / f"{shortcut.name}.lnk", *on_desktop(f"{shortcut.name}.lnk")]


def make(shortcut: Shortcut) -> None:
    import pythoncom
    from win32com.shell import shell

    python = Path(sys.executable)
    windowless = python.with_name("pythonw.exe")
    try:
        pythoncom.CoInitialize()  # This may be a worker thread.
        link = pythoncom.CoCreateInstance(
            shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
        )
        link.SetPath(str(windowless if windowless.exists() else python))
        link.SetArguments(subprocess.list2cmdline(["-P", str(shortcut.script)]))  # A dropped file is added by Windows.
        link.SetWorkingDirectory(str(Path.home()))
        link.SetDescription(shortcut.comment)
        link.SetIconLocation(str(save_icon(shortcut, "ico")), 0)
        for place in places(shortcut):
            place.parent.mkdir(parents=True, exist_ok=True)
            link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(place), 0)
    except pythoncom.com_error as error:
        raise OSError(str(error)) from error


def unregister() -> None:
    """Do nothing, since `make` writes nothing to the registry."""
