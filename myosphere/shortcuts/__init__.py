"""Icons on the desktop and in the system's menu, so that nobody needs a terminal."""

from myosphere.shortcuts.making import has_shortcut, make_shortcuts, remove_shortcuts

__all__ = ["has_shortcut", "make_shortcuts", "remove_shortcuts"]
