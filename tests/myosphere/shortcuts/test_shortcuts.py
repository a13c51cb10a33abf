"""Making, starting and removing the shortcuts of all three operating systems."""

import json
import os
import plistlib
import re
import shutil
import subprocess
import sys
import webbrowser
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

import platformdirs
import pytest
from PIL import Image

from clinic import Store
from myosphere.shortcuts import linux, macos, manager, start, windows
from myosphere.shortcuts.manager import has_shortcut, make_shortcuts, remove_shortcuts
from myosphere.shortcuts.shortcut import GAME, support_folder
from myosphere_core.errors import UserError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only on Linux can the user's folders be moved")

ODD = 'Zoë\'s "100%f" $HOME `x` \\n = 李明'


@pytest.fixture(autouse=True)
def user(tmp_path, monkeypatch):
    (folder := tmp_path / ODD).mkdir()
    (folder / "Desktop").mkdir()
    monkeypatch.setenv("HOME", str(folder))
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_DESKTOP_DIR", "DBUS_SESSION_BUS_ADDRESS"):
        monkeypatch.delenv(name, raising=False)
    return folder


@pytest.fixture
def python(user, monkeypatch):
    """A fake Python in the oddly named folder, which prints its arguments."""
    (program := user / "python").write_text('#!/bin/sh\nprintf "%s\\n" "$0" "$@"\n', "utf-8")
    program.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(program))
    return program


def test_they_are_made_again_and_removed_without_a_trace(cli, user):
    assert not has_shortcut()
    assert cli("shortcut").status == 0
    made = cli("shortcut").out.splitlines()
    assert len(made) == 4 and has_shortcut()
    assert {file.name for file in (user / "Desktop").iterdir()} == {"Myosphere.desktop", "Myosphere clinic.desktop"}
    assert cli("shortcut", "--remove").out.splitlines() == [line.replace("Made", "Removed", 1) for line in made]
    assert not has_shortcut() and not list(user.rglob("[Mm]yosphere*"))
    assert "no shortcut" in cli("shortcut", "--remove").out


def test_without_a_desktop_the_menu_will_do(user):
    (user / "Desktop").rmdir()
    assert make_shortcuts(clinic=False) == [user / ".local/share/applications/myosphere.desktop"]
    assert has_shortcut()


def test_a_place_that_cannot_be_written_is_explained(cli, user):
    (user / ".local").touch()
    done = cli("shortcut")
    assert done.status == 1 and done.err.count("\n") == 1 and "cannot be" in done.err
    assert not has_shortcut()


@pytest.mark.skipif(not shutil.which("gio"), reason="needs GLib's gio")
def test_the_desktop_starts_it_from_any_folder_with_a_dropped_plan(user, python):
    (plan := user / f"{ODD}.myoplan").touch()
    entry = make_shortcuts(clinic=False)[-1]
    launched = subprocess.run(["gio", "launch", entry, plan], capture_output=True, encoding="utf-8", check=True)
    assert launched.stdout.splitlines() == [str(python), "-P", str(GAME.script), str(plan)]


@pytest.mark.skipif(not shutil.which("desktop-file-validate"), reason="needs desktop-file-utils")
def test_the_entries_follow_the_specification():
    make_shortcuts()
    for shortcut in (manager.GAME, manager.CLINIC):
        checked = subprocess.run(["desktop-file-validate", linux.places(shortcut)[0]], capture_output=True)
        assert (checked.returncode, checked.stdout) == (0, b"")


def test_the_script_carries_the_data_folder_and_the_checkout_and_needs_no_console(user, monkeypatch):
    monkeypatch.setenv("MYOSPHERE_HOME", str(user / "data"))
    monkeypatch.setattr(manager, "GAME", backup_shortcut := GAME._replace(arguments=("backups", "make")))
    make_shortcuts(clinic=False)
    as_pythonw = "import runpy, sys; sys.stdin = sys.stdout = sys.stderr = None; runpy.run_path(sys.argv[1])"
    bare = {name: value for name, value in os.environ.items() if name not in ("MYOSPHERE_HOME", "PYTHONPATH")}
    subprocess.run([sys.executable, "-c", as_pythonw, backup_shortcut.script], env=bare, cwd=user, check=True)
    assert list((user / "data/backups").glob("0*"))


@pytest.fixture
def started(user, monkeypatch):
    """Calls `start` as the script does, and gives its status and the pages that it showed."""

    def started(main, *dropped):
        shown = []
        monkeypatch.setattr("myosphere.main", main)
        monkeypatch.setattr(sys, "argv", [str(user / "myosphere.py"), *dropped])
        monkeypatch.setattr(start.logging.getLogger(), "handlers", [])
        monkeypatch.setattr(webbrowser, "open", shown.append)
        return start.start([], {}, []), shown

    return started


def test_the_first_dropped_file_is_the_plan(started):
    given = []
    assert started(lambda arguments: given.extend(arguments) or 0, "-a b.myoplan", "c.myoplan") == (0, [])
    assert given == ["--plan", "-a b.myoplan"]


def test_with_no_terminal_a_broken_installation_is_shown_in_the_browser(started, user):
    def logs_it(_):
        start.logging.getLogger("myosphere").error("Something went wrong.", exc_info=ImportError("no <panda3d>"))
        return 1

    for main in (MagicMock(side_effect=ImportError("no <panda3d>")), logs_it):
        assert started(main) == (1, [(user / "stopped.html").as_uri()])
        assert "no &lt;panda3d&gt;" in (user / "stopped.html").read_text("utf-8")
    assert started(lambda _: 1) == (1, [])  # The game has explained such an error on its own screen.


def test_the_clinics_window_opens_the_pages_and_closing_it_ends_them(cli, home, monkeypatch):
    from game.ui.window import Window

    def press_both(window):
        for button in window.screen.buttons:
            button.action()
        assert not window.running

    opened = []
    monkeypatch.setattr("myosphere.clinic_window.Window", lambda size: Window(offscreen=True, size=size))
    monkeypatch.setattr(Window, "run", press_both)
    monkeypatch.setattr(webbrowser, "open", lambda address: opened.append(address) or True)
    Store(home).close()
    assert cli(*manager.CLINIC.arguments).status == 0
    assert len(opened) == 2 and opened[0].startswith("http://127.0.0.1:")


def test_windows_is_asked_for_links_to_pythonw(user, python, monkeypatch):
    """COM is replaced by a mock, so this shows what is asked and not that Windows accepts it."""
    com = MagicMock(com_error=type("com_error", (Exception,), {}))
    link = com.CoCreateInstance.return_value
    link.QueryInterface.return_value.Save.side_effect = lambda place, _: Path(place).touch()
    for name, module in ("pythoncom", com), ("win32com", MagicMock()), ("win32com.shell", MagicMock()):
        monkeypatch.setitem(sys.modules, name, module)
    monkeypatch.setattr(manager, "_backend", lambda: windows)
    (user / "pythonw.exe").touch()
    menu = platformdirs.user_data_path() / "Microsoft/Windows/Start Menu/Programs"
    assert make_shortcuts(clinic=False) == [menu / "Myosphere.lnk", user / "Desktop/Myosphere.lnk"]
    link.SetPath.assert_called_with(str(user / "pythonw.exe"))
    link.SetArguments.assert_called_with('-P "{}"'.format(str(GAME.script).replace('"', '\\"')))
    with Image.open(link.SetIconLocation.call_args.args[0]) as icon:
        assert {(16, 16), (256, 256)} <= icon.info["sizes"]
    assert len(remove_shortcuts()) == 2 and not support_folder().exists()
    link.QueryInterface.return_value.Save.side_effect = com.com_error("Access is denied")
    with pytest.raises(UserError, match="Access is denied"):
        make_shortcuts()


def test_macos_is_asked_for_an_application_that_may_use_bluetooth(user, python, monkeypatch):
    """Apple's tools are replaced by fakes. The shell command that the application holds is really run."""
    asked = SimpleNamespace()

    def tool(name, *arguments):
        if name == "osacompile":
            _, application, _, asked.source = arguments
            (application / "Contents/Resources").mkdir(parents=True)
            (application / "Contents/Info.plist").write_bytes(plistlib.dumps({"CFBundleIconName": "droplet"}))
        else:
            asked.signed = plistlib.loads((arguments[-1] / "Contents/Info.plist").read_bytes())

    monkeypatch.setattr(macos, "_run", tool)
    monkeypatch.setattr(manager, "_backend", lambda: macos)
    make_shortcuts(clinic=False)
    application, link = make_shortcuts(clinic=False)
    assert link.resolve() == application == user / "Applications/Myosphere.app"
    assert asked.signed["NSBluetoothAlwaysUsageDescription"] and "CFBundleIconName" not in asked.signed
    command = json.loads(re.search(r'do shell script ("(?:[^"\\]|\\.)*")', asked.source)[1])
    started = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")
    assert started.stdout.splitlines() == [str(python), "-P", str(GAME.script)]
    assert remove_shortcuts() == [application, link] and not os.path.lexists(link)
